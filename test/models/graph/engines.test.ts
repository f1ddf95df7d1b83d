import { expect, test } from "vitest";
import { chooseEngine, openEngine } from "../../../gpu-runner/engines/choose.ts";
import { cachingEngine } from "../../../gpu-runner/engines/compiled.ts";
import { input } from "../../../models/graph/tensor.ts";
import { launch, ROOT } from "../../../scripts/processes.ts";

test("the native ONNX Runtime really loaded, with telemetry off", async () => {
  const engine = await chooseEngine();
  expect(engine).toMatchObject({ name: "onnxruntime-node", notices: [] });
  expect(process.env.ORT_DISABLE_TELEMETRY).toBe("1");
  await engine.release();
});

test("without the native package, the choice falls to wasm with a notice, unless native was asked for", async () => {
  const { build } = await import("esbuild");
  const contents = `import { chooseEngine } from "./gpu-runner/engines/choose.ts";
    console.log(JSON.stringify([await chooseEngine(), await chooseEngine({ engine: "cpu" }).catch((error) => error)]));`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: ROOT },
    alias: { "onnxruntime-node": "./not-installed" },
    external: ["./not-installed"],
    packages: "external",
    bundle: true,
    format: "esm",
    write: false,
  });
  const { stdout, stderr } = await launch(process.execPath, ["--input-type=module"], {
    cwd: ROOT,
    input: outputFiles[0].text,
  }).ended;
  expect(JSON.parse(stdout || "null"), stderr).toMatchObject([
    { name: "onnxruntime-web", device: "wasm", notices: [{ code: "WASM_FALLBACK" }] },
    { reason: "ENGINE_UNAVAILABLE" },
  ]);
});

test("settings that name no engine are refused", async () => {
  await expect(openEngine({ VOLGRAPH_ENGINE: "tpu" })).rejects.toThrow("Choose from: auto, cuda");
  await expect(openEngine({ VOLGRAPH_ENGINE_THREADS: "many" })).rejects.toThrow("VOLGRAPH_ENGINE_THREADS must be");
});

test.each([
  [12, 1],
  [2, 30e6],
])("%i sessions are kept of graphs with %i values, and the one in use stays", async (kept, size) => {
  let [compiled, released] = [0, 0];
  const engine = cachingEngine({ name: "tensorflow", device: "cpu", notices: [] }, async () => {
    compiled++;
    return { run: async () => ({}), release: async () => void released++ };
  });
  const run = (key) =>
    engine.run({ key, build: () => ({ y: input("x", [1]).broadcastTo([size]) }) }, { x: new Float32Array(1) });
  await Promise.all(Array.from({ length: 30 }, (_, k) => [run("often"), run(`once ${k}`)]).flat());
  expect([compiled, compiled - released]).toEqual([31, kept]);
  await engine.release();
  expect(released).toBe(31);
});
