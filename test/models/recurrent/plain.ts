// The networks' equations as plain loops in double precision, for one example. Weights are lists by name.
import erfc from "@stdlib/math-base-special-erfc";

const sigmoid = (x) => 1 / (1 + Math.exp(-x));
const sum = (values) => values.reduce((total, value) => total + value, 0);
const average = (values) => sum(values) / values.length;
const plus = (a, b) => a.map((value, i) => value + b[i]);
const times = (matrix, x) =>
  Array.from({ length: matrix.length / x.length }, (_, row) =>
    sum(x.map((value, i) => matrix[row * x.length + i] * value)),
  );
const affine = (w, name, x) => plus(times(w[`${name}.weight`], x), w[`${name}.bias`]);
const gate = (w, name, x, h) => plus(affine(w, name, x), times(w[`${name}.recurrent`], h));

function deviation(values) {
  const centre = average(values);
  return Math.sqrt(Math.max(1e-6, average(values.map((value) => (value - centre) ** 2))));
}

function garchParameters(w) {
  if (w.fittedGarch) return w.fittedGarch;
  const persistence = 0.9999 * sigmoid(w.garch[1]);
  return [Math.exp(w.garch[0]), persistence * sigmoid(w.garch[2]), persistence * (1 - sigmoid(w.garch[2]))];
}

function garchPath(w, shocks) {
  const [omega, alpha, beta] = garchParameters(w);
  let s2 = 1;
  return shocks.map((e) => {
    s2 = omega + alpha * e * e + beta * s2;
    return s2;
  });
}

function gru(w, name, xs, size, s2) {
  let h = Array(size).fill(0);
  return xs.map((x, t) => {
    const both = gate(w, `${name}.gates`, x, h).map(sigmoid);
    const [z, r] = [both.slice(0, size), both.slice(size)];
    const candidate = gate(
      w,
      `${name}.candidate`,
      x,
      h.map((value, i) => r[i] * value),
    ).map(Math.tanh);
    const k = h.map((value, i) => (1 - z[i]) * value + z[i] * candidate[i]);
    h = s2 ? affine(w, `${name}.garch`, [s2[t]]).map((g, i) => Math.tanh(k[i] + w.gamma[0] * g)) : k;
    return h;
  });
}

function lstm(w, name, xs, size, s2) {
  let [h, c] = [Array(size).fill(0), Array(size).fill(0)];
  return xs.map((x, t) => {
    const fio = gate(w, `${name}.gates`, x, h).map(sigmoid);
    const candidate = gate(w, `${name}.candidate`, x, h).map(Math.tanh);
    c = c.map((value, i) => fio[i] * value + fio[size + i] * candidate[i]);
    h = c.map((value, i) => fio[2 * size + i] * Math.tanh(value) * (s2 ? 1 + w.gamma[0] * Math.tanh(s2[t]) : 1));
    return h;
  });
}

function outputGate(w, shocks, size) {
  const [omega, alpha, beta] = garchParameters(w);
  let [s2, c] = [1, Array(size).fill(0)];
  for (const e of shocks) {
    const a = affine(w, "gates", [e, s2]);
    c = c.map((value, i) => sigmoid(a[i]) * value + sigmoid(a[size + i]) * Math.tanh(a[2 * size + i]));
    const memory = average(c.map((value, i) => Math.tanh(w.memoryEffect[i]) * Math.tanh(value)));
    s2 = (omega + alpha * e * e + beta * s2) * (1 + memory);
  }
  return [s2];
}

function transformer(w, xs, { hiddenSize, heads, layers }) {
  const d = hiddenSize / heads;
  const norm = (name, x) => {
    const centred = x.map((value) => value - average(x));
    const scale = Math.sqrt(average(centred.map((value) => value ** 2)) + 1e-5);
    return centred.map((value, i) => (value / scale) * w[`${name}.weight`][i] + w[`${name}.bias`][i]);
  };
  let hs = xs.map((x, t) =>
    affine(w, "embedding", x).map(
      (value, i) => value + (i % 2 ? Math.cos : Math.sin)(t / 10_000 ** ((2 * (i >> 1)) / hiddenSize)),
    ),
  );
  for (let layer = 0; layer < layers; layer++) {
    const name = `layer${layer}`;
    const [q, k, v] = ["query", "key", "value"].map((role) =>
      hs.map((h) => affine(w, `${name}.${role}`, norm(`${name}.norm1`, h))),
    );
    hs = hs.map((h, t) => {
      const attended = h.map((_, i) => {
        const head = (x) => x.slice(i - (i % d), i - (i % d) + d);
        const chances = k.map((key) => Math.exp(times(head(key), head(q[t]))[0] / Math.sqrt(d)));
        return sum(chances.map((chance, s) => chance * v[s][i])) / sum(chances);
      });
      const mid = plus(h, affine(w, `${name}.output`, attended));
      const inner = affine(w, `${name}.expand`, norm(`${name}.norm2`, mid)).map((x) => (x * erfc(-x / Math.SQRT2)) / 2);
      return plus(mid, affine(w, `${name}.contract`, inner));
    });
  }
  return hs.at(-1);
}

function lastState(spec, w, shocks) {
  if (spec.coupling === "OUTPUT_GATE") return outputGate(w, shocks, spec.hiddenSize);
  const recent = shocks.slice(-spec.window);
  const piped = spec.coupling === "PIPELINE" && garchPath(w, shocks).slice(-spec.window);
  let xs = recent.map((e, t) => {
    const deviations = [4, 5].map((span) => deviation(recent.slice(Math.max(0, t + 1 - span), t + 1)));
    return [e, Math.abs(e), ...deviations, ...(piped ? [piped[t]] : [])];
  });
  if (spec.kind === "transformer") return transformer(w, xs, spec);
  const s2 = spec.coupling === "INTEGRATED" && garchPath(w, shocks);
  for (let layer = 0; layer < spec.layers; layer++) {
    xs = (spec.cell === "GRU" ? gru : lstm)(w, `layer${layer}`, xs, spec.hiddenSize, s2);
  }
  return xs.at(-1);
}

/** The softplus of an output layer, for each day ahead. */
export function plainOutput(spec, weights, shocks, layer = "output") {
  return affine(weights, layer, lastState(spec, weights, shocks)).map((x) => Math.log1p(Math.exp(x)) + 1e-6);
}

/** The least that the variance of the 5 days up to `step` days ahead can be: the other days at the known ones' mean. */
export function leastVariance(shocks, step) {
  const known = step < 5 ? shocks.slice(step - 5) : [0];
  return sum(known.map((value) => (value - average(known)) ** 2)) / 5;
}

const small = { window: 6, hiddenSize: 4, layers: 2 };

/** Every architecture, small. */
export const MODELS = Object.entries({
  "GARCH-GRU": { recurrent: { ...small, form: "PUBLISHED" } },
  "GARCH-LSTM": { recurrent: { ...small, cell: "LSTM" } },
  "Output-gate GARCH-LSTM": { recurrent: { ...small, layers: 1, cell: "LSTM", coupling: "OUTPUT_GATE" } },
  "Pipeline GARCH-GRU": { recurrent: { ...small, coupling: "PIPELINE" } },
  "Pipeline GARCH-LSTM": { recurrent: { ...small, cell: "LSTM", coupling: "PIPELINE" } },
  GRU: { recurrent: { ...small, coupling: "NONE" } },
  LSTM: { recurrent: { ...small, cell: "LSTM", coupling: "NONE", knownDays: false } },
  Transformer: { transformer: small },
});
