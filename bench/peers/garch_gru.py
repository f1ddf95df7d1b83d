"""The GARCH-GRU of models/recurrent in PyTorch, from the same weights, trained for next-day variance.

It takes the same shortcuts: whatever does not depend on the state is computed for all days at once.
"""

import torch
from timing import epoch_time, reply, request
from torch.nn.functional import linear, softplus

job = request()
window, size, batch_size = job["window"], job["hiddenSize"], job["batchSize"]
weights = {
    name: torch.tensor(values).reshape(job["shapes"][name]).requires_grad_() for name, values in job["weights"].items()
}
shocks = torch.tensor(job["shocks"])
windows = shocks.unfold(0, window, 1)

days = torch.arange(window)
lags = days[:, None] - days[None, :]
averages = [((lags >= 0) & (lags < span)) / (days[:, None] + 1).clamp(max=span) for span in (4, 5)]


def dense(name, x):
    return linear(x, weights[f"{name}.weight"], weights[f"{name}.bias"])


def variance_after(e):  # [day, batch]
    level, total, share = weights["garch"]
    persistence = 0.9999 * total.sigmoid()
    alpha = persistence * share.sigmoid()
    beta = persistence - alpha
    s2 = (beta ** lags.clamp(min=0)).tril() @ (level.exp() + alpha * e**2) + beta ** (days[:, None] + 1)

    deviations = [(mean @ e**2 - (mean @ e) ** 2).clamp(min=1e-6).sqrt() for mean in averages]
    x = torch.stack([e, e.abs(), *deviations], dim=2)
    signals = weights["gamma"] * dense("layer0.garch", s2[:, :, None])
    h = torch.zeros(e.shape[1], size)
    for gates, candidate, signal in zip(dense("layer0.gates", x), dense("layer0.candidate", x), signals):
        z, r = torch.addmm(gates, h, weights["layer0.gates.recurrent"].T).sigmoid().chunk(2, dim=1)
        proposal = torch.addmm(candidate, r * h, weights["layer0.candidate.recurrent"].T).tanh()
        h = (torch.lerp(h, proposal, z) + signal).tanh()
    return softplus(dense("output", h))[:, 0] + 1e-6


def loss_at(origins):
    variance = variance_after(windows[origins - window + 1].T)
    return (variance.log() + shocks[origins + 1] ** 2 / variance).mean()


def validation_loss():
    with torch.no_grad():
        return loss_at(torch.tensor(job["validation"])).item()


optimizer = torch.optim.Adam(weights.values(), lr=job["learningRate"])
training = torch.tensor(job["training"])


def run_epoch():
    for origins in training[torch.randperm(len(training))].split(batch_size):
        optimizer.zero_grad()
        loss_at(origins).backward()
        torch.nn.utils.clip_grad_norm_(weights.values(), job["clipNorm"])
        optimizer.step()
    validation_loss()


reply(firstLoss=validation_loss(), milliseconds=epoch_time(run_epoch, job["epochs"]))
