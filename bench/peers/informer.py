"""An epoch of volgraph's Informer in PyTorch, for bench/suites/informer.ts."""

import math

import torch
from torch import nn
from torch.nn import functional

from timing import epoch_time, reply, request

settings = request()
WIDTH, HEADS, FACTOR, DROPOUT = (settings[key] for key in ("hiddenSize", "heads", "factor", "dropout"))
WINDOW, HORIZON, BATCH = (settings[key] for key in ("window", "horizon", "batchSize"))


def convolution(inputs):
    return nn.Conv1d(inputs, WIDTH, 3, padding=1, padding_mode="circular")


class Embedding(nn.Module):
    def __init__(self, length):
        super().__init__()
        self.tokens, self.dates, self.drop = convolution(3), nn.Linear(3, WIDTH), nn.Dropout(DROPOUT)
        angles = torch.arange(length)[:, None] / 10_000 ** (torch.arange(0, WIDTH, 2) / WIDTH)
        self.positions = torch.stack([angles.sin(), angles.cos()], 2).flatten(1)
        self.calendar = torch.zeros(length, 3)

    def forward(self, x):
        return self.drop(self.tokens(x.mT).mT + (self.positions + self.dates(self.calendar)))


def prob_sparse(q, k, v, causal):
    length, width = q.shape[2:]
    count = min(length, FACTOR * math.ceil(math.log(length)))
    with torch.no_grad():
        sample = torch.randint(length, (length, count)).expand(*q.shape[:2], -1, -1)
        products = (q @ k.mT).gather(3, sample)
        active = (products.amax(3) - products.sum(3) / length).topk(count).indices[..., None]
    rows = active.expand(-1, -1, -1, width)
    scores = q.gather(2, rows) @ k.mT / math.sqrt(width)
    if causal:
        scores = scores.masked_fill(torch.arange(length) > active, -math.inf)
    lazy = v.cumsum(2) if causal else v.mean(2, keepdim=True).expand_as(v)
    return lazy.scatter(2, rows, scores.softmax(3) @ v)


class Attention(nn.Module):
    def __init__(self):
        super().__init__()
        self.query, self.key, self.value, self.out = (nn.Linear(WIDTH, WIDTH) for _ in range(4))
        self.drop = nn.Dropout(DROPOUT)

    def forward(self, x, memory=None, causal=False):
        source = x if memory is None else memory
        projected = self.query(x), self.key(source), self.value(source)
        q, k, v = (part.unflatten(2, (HEADS, -1)).transpose(1, 2) for part in projected)
        if memory is None:
            attended = prob_sparse(q, k, v, causal)
        else:
            attended = self.drop((q @ k.mT / math.sqrt(q.shape[3])).softmax(3)) @ v
        return self.out((attended if causal else attended.transpose(1, 2)).reshape(x.shape))


class Layer(nn.Module):
    def __init__(self, decodes):
        super().__init__()
        self.own, self.cross = Attention(), Attention() if decodes else None
        self.norms = nn.ModuleList(nn.LayerNorm(WIDTH) for _ in range(3 if decodes else 2))
        self.drop = nn.Dropout(DROPOUT)
        self.feed = nn.Sequential(nn.Linear(WIDTH, 2 * WIDTH), nn.GELU(), self.drop, nn.Linear(2 * WIDTH, WIDTH))

    def forward(self, x, memory=None, keep=0):
        """Like volgraph, it drops all but the last `keep` rows as soon as no row needs another."""
        attended = self.own(x, causal=memory is not None)
        if keep:
            x, attended = x[:, -keep:], attended[:, -keep:]
        x = self.norms[0](x + self.drop(attended))
        if memory is not None:
            x = self.norms[2](x + self.drop(self.cross(x, memory)))
        return self.norms[1](x + self.drop(self.feed(x)))


class Informer(nn.Module):
    def __init__(self):
        super().__init__()
        self.known = math.ceil(WINDOW / 2)
        self.past, self.start = Embedding(WINDOW), Embedding(self.known + HORIZON)
        self.encoders = nn.ModuleList(Layer(False) for _ in range(settings["encoderLayers"]))
        self.distillers = nn.ModuleList(
            nn.Sequential(convolution(WIDTH), nn.BatchNorm1d(WIDTH), nn.MaxPool1d(3, 2, 1), nn.ELU())
            for _ in self.encoders[1:]
        )
        self.decoders = nn.ModuleList(Layer(True) for _ in range(settings["decoderLayers"]))
        self.direct = nn.Parameter(torch.zeros(3, HORIZON))
        self.encoded, self.decoded, self.projection = nn.LayerNorm(WIDTH), nn.LayerNorm(WIDTH), nn.Linear(WIDTH, 1)

    def forward(self, values):
        x = self.encoders[0](self.past(values))
        for distil, layer in zip(self.distillers, self.encoders[1:]):
            x = layer(distil(x.mT).mT)
        memory = self.encoded(x)
        x = self.start(functional.pad(values[:, -self.known :], (0, 0, 0, HORIZON)))
        for layer in self.decoders:
            x = layer(x, memory, HORIZON if layer is self.decoders[-1] else 0)
        output = self.projection(self.decoded(x))[..., 0] + 5 * values[:, -1] @ self.direct
        return 2 * (output / 2).tanh()


training, validation = settings["training"], settings["validation"]
inputs = torch.randn(training + validation, WINDOW, 3)
outcomes = torch.randn(training + validation, HORIZON).square()
model = Informer()
adam = torch.optim.Adam(model.parameters(), settings["learningRate"])


def qlike(examples):
    logs = model(inputs[examples])
    return (outcomes[examples] * (-logs).exp() + logs).mean()


def epoch():
    model.train()
    for examples in torch.randperm(training).split(BATCH):
        adam.zero_grad()
        qlike(examples).backward()
        nn.utils.clip_grad_norm_(model.parameters(), 1)
        adam.step()
    model.eval()
    with torch.no_grad():
        for examples in torch.arange(training, training + validation).split(BATCH):
            qlike(examples).item()


reply(milliseconds=epoch_time(epoch, settings["epochs"]), weights=sum(p.numel() for p in model.parameters()))
