import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { Random } from "../../../domain/numerics/random.ts";
import { chooseEngine } from "../../../gpu-runner/engines/choose.ts";
import { gradients } from "../../../models/graph/gradients.ts";
import { causalMask, elu, gelu, layerNorm, linear, silu } from "../../../models/graph/layers.ts";
import { concat, constant, input, stored, type Tensor, where } from "../../../models/graph/tensor.ts";
import { engine, evaluate, plainTensorflow } from "../engines.ts";

const others = [await plainTensorflow(), await chooseEngine({ engine: "wasm" })];

type Case = [name: string, shapes: number[][], build: (...inputs: Tensor[]) => Tensor];
const SMOOTH = ["neg", "abs", "exp", "tanh", "sigmoid", "softplus", "relu", "erf", "square"] as const;
const positions = constant([2, 0, 2, 1, 1, 1, 0, 2], [2, 4, 1]);
const flip = (shape: number[], yes: boolean) => (yes ? [...shape.slice(0, -2), ...shape.slice(-2).reverse()] : shape);

const cases: Case[] = [
  ...SMOOTH.map((name): Case => [name, [[2, 3]], (x) => x[name]()]),
  ...(["log", "sqrt"] as const).map((name): Case => [name, [[2, 3]], (x) => x.abs()[name]()]),
  ...(["add", "sub", "mul", "div", "maximum", "minimum"] as const).map(
    (name): Case => [
      name,
      [
        [2, 1, 3],
        [4, 1],
      ],
      (a, b) => a[name](b),
    ],
  ),
  ...[0, 1, 2, 3].flatMap((flags) => {
    const options = { transposeA: flags % 2 === 1, transposeB: flags > 1 };
    return [
      [[], []],
      [[2], []],
      [[], [2]],
      [
        [2, 1],
        [1, 3],
      ],
    ].map(
      ([left, right]): Case => [
        `matmul [${left}] by [${right}], transposes ${flags}`,
        [flip([...left, 2, 3], options.transposeA), flip([...right, 3, 4], options.transposeB)],
        (a, b) => a.matmul(b, options),
      ],
    );
  }),
  ["comparisons", [[2, 3], [3]], (a, b) => a.mul(b.greater(a).add(a.equal(a)).add(b.sign()))],
  ["where", [[2, 3], [3]], (a, b) => where(a.greater(0), a, b)],
  ["softmax", [[2, 3, 3]], (x) => x.add(causalMask(3)).softmax()],
  ["sum and mean", [[2, 3, 4]], (x) => x.sum([0, 2]).mul(x.mean())],
  ["several sums of one tensor", [[2, 3]], (x) => x.sum(0).mul(x.sum(1)).add(x.square().sum(1)).div(x.abs().sum(0))],
  ["max", [[2, 3, 4]], (x) => x.max(1)],
  ["transpose and reshape", [[2, 3, 4]], (x) => x.transpose([1, 2, 0]).reshape([-1, 6])],
  ["broadcast", [[3, 1]], (x) => x.broadcastTo([2, 3, 2])],
  [
    "overlapping slices",
    [[3, 6]],
    (x) =>
      x
        .slice(1, 1, 3)
        .mul(x.slice(1, 2, 4))
        .add(x.slice(1, -1))
        .add(x.slice(0, 1, 2).sum()),
  ],
  [
    "split and concat",
    [
      [2, 6],
      [2, 1],
    ],
    (x, y) => concat(1, [y, ...x.split(1, 3).reverse(), y]),
  ],
  ["gather", [[2, 3, 2]], (x) => x.gather(1, positions)],
  ["scatterAdd", [[2, 4, 2]], (x) => x.scatterAdd(1, positions, 5)],
  ["topK", [[2, 5]], (x) => x.gather(-1, x.topK(2))],
  ["activations", [[2, 3]], (x) => concat(0, [gelu(x), silu(x), elu(x)])],
  ["linear and layerNorm", [[2, 2, 3], [4, 3], [4]], (x, w, b) => layerNorm(linear(x, w, b), b, b, 1e-5)],
];

/** Values that stay clear of zero and of each other, so that no step crosses a kink. */
function spaced(inputs: Tensor[], random: Random): Record<string, Float32Array> {
  const total = inputs.reduce((count, { size }) => count + size, 0);
  const pool = Array.from({ length: total }, (_, k) => (0.4 + k / total) * (k % 2 ? 1 : -1));
  const draw = () => pool.splice(random.integer(pool.length), 1)[0];
  return Object.fromEntries(inputs.map(({ size }, k) => [`x${k}`, Float32Array.from({ length: size }, draw)]));
}

test.each(cases)("%s: the gradient matches central differences, and the engines agree", async (name, shapes, build) => {
  const random = new Random(7);
  const inputs = shapes.map((shape, k) => input(`x${k}`, shape));
  const feeds = spaced(inputs, random);
  const y = build(...inputs);
  const loss = y
    .mul(
      constant(
        Array.from({ length: y.size }, () => random.normal()),
        y.shape,
      ),
    )
    .sum();
  const gradient = concat(
    0,
    gradients(loss, inputs).map((each) => each.reshape([-1])),
  );
  const program = { key: `gradient of ${name}`, build: () => ({ y, loss, gradient }) };
  const result = await engine.run(program, feeds);

  const step = 2 ** -8;
  let at = 0;
  for (const [key, values] of Object.entries(feeds)) {
    for (const [k, value] of values.entries()) {
      const lossAt = async (moved: number) =>
        (await engine.run(program, { ...feeds, [key]: values.with(k, moved) })).loss[0];
      const slope = ((await lossAt(value + step)) - (await lossAt(value - step))) / (2 * step);
      expect(Math.abs(result.gradient[at++] - slope)).toBeLessThan(2e-3 * (1 + Math.abs(slope)));
    }
  }
  for (const other of others) {
    const theirs = await other.run(program, feeds);
    for (const output of ["y", "gradient"] as const) {
      expect([...theirs[output]], other.name).toEqual([...result[output]].map((value) => expect.closeTo(value, 4)));
    }
  }
});

test("positions mean what they say", async () => {
  const x = constant([5, 9, 7, 3, 1, 2], [2, 3]);
  const picks = constant([2, 2, 0], [3]);
  const result = await evaluate({ top: x.topK(2), picked: x.gather(1, picks), spread: x.scatterAdd(1, picks, 4) });
  expect([...result.top]).toEqual([1, 2, 0, 2]);
  expect([...result.picked]).toEqual([7, 7, 5, 2, 2, 3]);
  expect([...result.spread]).toEqual([7, 0, 14, 0, 2, 0, 4, 0]);
});

test("no gradient passes a stop, and an unused variable has a gradient of zero", async () => {
  const [x, unused] = [input("x", [2]), input("unused", [2])];
  const [dx, none] = gradients(x.mul(x.stopGradient()).sum(), [x, unused]);
  const result = await evaluate({ dx, none }, { x: Float32Array.of(3, 4) });
  expect([...result.dx, ...result.none]).toEqual([3, 4, 0, 0]);
});

test("the gradient of a sum of any slices counts how often each position is covered", async () => {
  const range = fc.uniqueArray(fc.nat(8), { minLength: 2, maxLength: 2 }).map((ends) => ends.sort());
  const property = fc.asyncProperty(fc.array(range, { minLength: 1, maxLength: 6 }), async (ranges) => {
    const x = input("x", [8]);
    const [dx] = gradients(
      concat(
        0,
        ranges.map(([from, to]) => x.slice(0, from, to)),
      ).sum(),
      [x],
    );
    const counts = Array.from({ length: 8 }, (_, k) => ranges.filter(([from, to]) => from <= k && k < to).length);
    expect([...(await evaluate({ dx })).dx]).toEqual(counts);
  });
  await fc.assert(property, { seed: 1, numRuns: 20 });
});

test("every engine reads frozen weights in place, through a link and at any offset", async () => {
  const folder = mkdtempSync(join(tmpdir(), "volgraph-stored-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const weights = Float32Array.from({ length: 600 }, (_, k) => k);
  writeFileSync(join(folder, "blob"), Buffer.concat([Buffer.alloc(13), Buffer.from(weights.buffer)]));
  symlinkSync(join(folder, "blob"), join(folder, "weights"));
  const x = input("x", [1, 2]);
  const y = linear(x, stored({ file: join(folder, "weights"), offset: 13 }, [300, 2]));
  for (const each of [engine, ...others]) {
    const result = await evaluate({ y, dx: gradients(y.sum(), [x])[0] }, { x: Float32Array.of(1, 2) }, each);
    expect([...result.y]).toEqual(Array.from({ length: 300 }, (_, row) => 6 * row + 2));
    expect([...result.dx]).toEqual([299 * 300, 300 * 300]);
  }
});

test("shapes that do not fit are refused when the graph is built, and feeds when it runs", async () => {
  const x = input("x", [2, 3]);
  expect(() => x.add(constant([1, 2]))).toThrow("Cannot broadcast [2,3] with [2]");
  expect(() => x.matmul(x)).toThrow("Cannot multiply");
  expect(() => x.reshape([4, -1])).toThrow("shape [4,1.5]");
  expect(() => x.slice(1, 2, 4)).toThrow("no 2:4");
  await expect(evaluate({ y: x.exp() }, { x: new Float32Array(5) })).rejects.toThrow('"x" needs 6 values');
});

test("a variable that is itself a view, and is viewed again, keeps its gradient", async () => {
  const weight = input("x", [6]).slice(0, 2).reshape([2, 2]);
  const [gradient] = gradients(weight.reshape([4]).square().sum(), [weight]);
  expect([...(await evaluate({ gradient }, { x: Float32Array.of(0, 0, 1, 2, 3, 4) })).gradient]).toEqual([2, 4, 6, 8]);
});
