import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { gradients } from "../../../models/graph/gradients.ts";
import { constant, inOrder } from "../../../models/graph/tensor.ts";
import { Informer } from "../../../models/informer/architecture.ts";
import { Trace } from "../../../models/training/trace.ts";
import { expectClose } from "../../support/close.ts";
import { readSafetensors } from "../../support/safetensors.ts";
import { fixturePath, oracle } from "../../support/shared.ts";
import { engine, evaluate, plainTensorflow } from "../engines.ts";

// Expected values are those of the reference implementation, zhouhaoyi/Informer2020, on random weights.
const TOLERANCE = { absolute: 1e-5 };

const tensorsIn = (name) => readSafetensors(readFileSync(fixturePath(`peers/informer/${name}.safetensors`))).tensors;
const shapeOf = (nested) => (Array.isArray(nested) ? [nested.length, ...shapeOf(nested[0])] : []);
const tensorOf = (nested) => constant(nested.flat(Infinity), shapeOf(nested));

function traceCase(name) {
  const { inputs, cases } = oracle("informer/cases");
  const expected = cases.find((each) => each.name === name);
  const config = { ...oracle("informer/config"), ...expected.overrides };
  const weights = tensorsIn("model");
  const scope = new Trace(2, expected.training, {
    variable: (weight, shape) => constant(weights.get(weight).data, shape),
    random: (sample) => tensorOf(expected.attention.find(({ layer }) => sample.startsWith(layer)).sampled_keys),
  });
  const informer = new Informer(
    {
      width: config.d_model,
      heads: config.n_heads,
      feedForwardWidth: config.d_ff,
      encoderLayers: config.e_layers,
      decoderLayers: config.d_layers,
      factor: config.attn === "full" ? null : config.factor,
      mix: config.mix,
      dropout: 0,
    },
    scope,
  );
  const encoded = informer.encode({ values: tensorOf(inputs.x_enc), calendar: tensorOf(inputs.x_mark_enc) });
  const start = { values: tensorOf(inputs.x_dec), calendar: tensorOf(inputs.x_mark_dec) };
  const output = informer.project(informer.decode(start, encoded, config.out_len));
  expect([...scope.weights.keys(), ...scope.buffers.keys()].sort()).toEqual([...weights.keys()].sort());
  return { expected, scope, encoded, output };
}

test.each(["prob", "prob-no-mix", "prob-every-query-active", "full", "prob-training-mode"])(
  "%s: the outputs and the active queries are the reference's",
  async (name) => {
    const { expected, encoded, output } = traceCase(name);
    const choices = inOrder([encoded, output]).filter(({ operation }) => operation.kind === "topK");
    const got = await evaluate({ encoded, output, ...Object.fromEntries(choices.map((x, i) => [`active${i}`, x])) });
    expectClose(got.encoded, expected.encoder_output.flat(2), TOLERANCE, "encoder");
    expectClose(got.output, expected.output.flat(2), TOLERANCE, "output");
    expect(choices.length).toBe(expected.attention.length);
    expected.attention.forEach(({ active_queries }, i) => {
      const wanted = active_queries.flat();
      const count = wanted[0].length;
      expect(wanted.map((_, row) => [...got[`active${i}`].slice(row * count, (row + 1) * count).sort()])).toEqual(
        wanted,
      );
    });
  },
);

test.each([
  ["ONNX Runtime", async () => engine],
  ["TensorFlow.js", plainTensorflow],
])("on %s the loss, every gradient and the running statistics are the reference's", async (_name, open) => {
  const { expected, scope, output } = traceCase("prob-training-mode");
  const loss = output.sub(tensorOf(expected.target).reshape(output.shape)).square().mean();
  const names = [...scope.weights.keys()];
  const slopes = gradients(
    loss,
    [...scope.weights.values()].map(({ tensor }) => tensor),
  );
  const outputs = { loss, ...Object.fromEntries([...scope.updates, ...names.map((name, i) => [name, slopes[i]])]) };
  const got = await evaluate(outputs, {}, await open());

  expectClose(got.loss, expected.loss, TOLERANCE, "loss");
  const wanted = tensorsIn("gradients");
  expect(wanted.size).toBe(names.length);
  for (const [name, { data }] of wanted) expectClose(got[name], data, TOLERANCE, name);
  expectClose(got["encoder.conv_layers.0.norm.running_mean"], expected.running_mean_after, TOLERANCE);
  expectClose(got["encoder.conv_layers.0.norm.running_var"], expected.running_var_after, TOLERANCE);
});
