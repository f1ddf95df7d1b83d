// There is no GPU here. These tests take CUDA's route as far as the real ONNX Runtime goes without one, on a copy of
// the installation with a stand-in for nvidia-smi and for NuGet, and beyond that on a binding that passes for CUDA.
import { fork } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { dirname, join } from "node:path";
import { zipSync } from "fflate";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { decode, encode } from "../../domain/codec.ts";
import { CUDA_VERSIONS, explainCuda } from "../../gpu-runner/engines/cuda.ts";
import { findGpu } from "../../gpu-runner/engines/nvidia.ts";
import { launch, ROOT, temporaryDirectory } from "../../scripts/processes.ts";

const home = temporaryDirectory();
afterAll(() => rmSync(home, { recursive: true }));

function put(path, text, mode = 0o644) {
  mkdirSync(dirname(join(home, path)), { recursive: true });
  writeFileSync(join(home, path), text, { mode });
}

describe.skipIf(process.platform !== "linux" || process.arch !== "x64")("on a machine with a GPU", () => {
  const ort = "node_modules/onnxruntime-node";
  const { version } = JSON.parse(readFileSync(join(ROOT, ort, "package.json"), "utf8"));
  const env = { PATH: `${join(home, "tools")}:${process.env.PATH}`, ORT_DISABLE_TELEMETRY: "1" };
  const edit = (path, from, to) => put(path, readFileSync(join(home, path), "utf8").replace(from, to));
  const run = (script, args, more = {}) =>
    launch(process.execPath, [join(home, script), ...args], { env: { ...env, ...more } }).ended;
  const volgraph = (args, more?) => run("dist/cli/main.js", args, more);

  let [downloads, isDown] = [0, true];
  const feed = createServer(({ url }, response) => {
    const json = (value) => response.setHeader("content-type", "application/json").end(JSON.stringify(value));
    if (isDown) return response.writeHead(503).end();
    if (url === "/index.json")
      return json({ resources: [{ "@type": "PackageBaseAddress/3.0.0", "@id": `${feedUrl()}/` }] });
    if (url.endsWith("/index.json")) return json({ versions: [version] });
    downloads++;
    const file = (name) => [`runtimes/linux-x64/native/libonnxruntime_providers_${name}.so`, new Uint8Array(8)];
    response.end(zipSync(Object.fromEntries(["cuda", "shared", "tensorrt"].map(file))));
  });
  const feedUrl = () => `http://127.0.0.1:${feed.address().port}`;

  beforeAll(async () => {
    await once(feed.listen(0, "127.0.0.1"), "listening");
    const parts = ["package.json", "dist", "script", "bin/napi-v6/linux/x64"].map((part) => `${ort}/${part}`);
    for (const path of ["package.json", "dist/cli", "dist/gpu-runner", "scripts/prepare.js", ...parts]) {
      cpSync(join(ROOT, path), join(home, path), { recursive: true, filter: (file) => !file.includes("_providers_") });
    }
    for (const name of readdirSync(join(ROOT, "node_modules")).filter((each) => each !== "onnxruntime-node")) {
      symlinkSync(join(ROOT, "node_modules", name), join(home, "node_modules", name));
    }
    put("scripts/build.js", "");
    edit(`${ort}/script/install-utils.js`, "require('https')", "require('http')");
    edit(`${ort}/script/install-metadata.js`, /'https:[^']+index\.json'/g, `'${feedUrl()}/index.json'`);
    put("tools/nvidia-smi", "#!/bin/sh\necho 'NVIDIA L4, 580.65.06'\n", 0o755);
    return () => feed.close();
  });

  /** What a runner's worker says of its engine. */
  async function engineWith(more = {}) {
    const worker = fork(join(home, "dist/gpu-runner/task.worker.js"), [home], {
      serialization: "advanced",
      execArgv: [],
      env: { ...process.env, ...env, ...more },
    });
    worker.send({ name: "describeEngine", input: encode(null), resumeFrom: null });
    const [{ outcome }] = await once(worker, "message");
    worker.disconnect();
    return outcome.failure ?? decode(outcome.output);
  }
  const unused = (words) => ({
    device: "cpu",
    notices: [{ code: "GPU_UNUSED", message: expect.stringMatching(words) }],
  });

  test("without the libraries a runner says so, and falls back unless CUDA was asked for", async () => {
    expect(await engineWith()).toMatchObject(unused(/^The NVIDIA L4 is not used.*`volgraph install-cuda`/));
    expect(await engineWith({ VOLGRAPH_ENGINE: "cuda" })).toMatchObject({ reason: "ENGINE_UNAVAILABLE" });
  });

  test("a checkout installs without the network, unless it is asked for CUDA", async () => {
    expect((await run("scripts/prepare.js", [], { ONNXRUNTIME_NODE_INSTALL: undefined })).code).toBe(0);
    const { code, stderr } = await run("scripts/prepare.js", [], { ONNXRUNTIME_NODE_INSTALL: "cuda12" });
    expect([code, stderr]).toEqual([6, expect.stringMatching(/not installed: .*status code = 503.*HTTPS_PROXY/)]);
  });

  test("install-cuda fetches the libraries once, under npx too", async () => {
    isDown = false;
    // With these, ONNX Runtime's script takes itself to be in its own repository.
    const npx = { npm_config_local_prefix: home, npm_package_json: join(home, "package.json") };
    expect(await volgraph(["install-cuda"], { ...npx, ONNXRUNTIME_NODE_INSTALL: "skip" })).toMatchObject({ code: 0 });
    expect(existsSync(join(home, ort, "bin/napi-v6/linux/x64/libonnxruntime_providers_cuda.so"))).toBe(true);
    expect([(await volgraph(["install-cuda"])).code, downloads]).toEqual([0, 1]);
  });

  test("libraries that do not load are reported in the real runtime's words", async () => {
    expect(await engineWith()).toMatchObject(
      unused(/libonnxruntime_providers_\w+\.so does not load \(file too short\).*install-cuda --force/),
    );
  });

  describe("and a binding that passes for CUDA", () => {
    beforeAll(() => {
      edit(`${ort}/package.json`, "dist/index.js", "stand-in.js");
      const standIn = `
        const ort = require("./dist/index.js");
        async function create(model, options) {
          const session = await ort.InferenceSession.create(model, { ...options, executionProviders: ["cpu"] });
          if (options.executionProviders[0] !== "cuda") return session;
          async function run(feeds) {
            if (process.env.FAULT === "cudnn") {
              console.error("Unable to load any of {libcudnn_ops.so.9.1, libcudnn_ops.so.9, libcudnn_ops.so}");
              process.kill(process.pid, "SIGKILL");
            }
            const results = await session.run(feeds);
            if (process.env.FAULT === "wrong") results["scan:loss"]?.data.fill(1);
            return results;
          }
          return { run, release: () => session.release() };
        }
        module.exports = { env: ort.env, Tensor: ort.Tensor, InferenceSession: { create } };`;
      put(`${ort}/stand-in.js`, standIn);
    });

    test("a runner takes it", async () => {
      expect(await engineWith()).toEqual({ name: "onnxruntime-node", device: "cuda", notices: [] });
    });

    test.each([
      ["cudnn", /libcudnn_ops\.so\.9\.1 is not found\. Install cuDNN 9/],
      ["wrong", /the loss differs from the CPU's by/],
    ])("a runner falls back from the fault %s", async (FAULT, words) => {
      expect(await engineWith({ FAULT })).toMatchObject(unused(words));
    });

    test("the doctor tells of a GPU that a setting leaves unused", async () => {
      const { code, stdout } = await volgraph(["doctor", "--only", "engines", "--json"], { VOLGRAPH_ENGINE: "cpu" });
      expect([code, JSON.parse(stdout).checks]).toMatchObject([
        0,
        [
          { found: "NVIDIA L4, driver 580.65.06" },
          ...["cuda", "cpu", "wasm"].map((subject) => ({ subject, status: "ok" })),
          { subject: "runner", status: "warning", remedy: "Unset VOLGRAPH_ENGINE to use it." },
        ],
      ]);
    });
  });
});

test.skipIf(await findGpu())("a GPU is found on the bus or by its device, without nvidia-smi", async () => {
  const device = (name, vendor, kind) => {
    put(`root/sys/bus/pci/devices/${name}/vendor`, `${vendor}\n`);
    put(`root/sys/bus/pci/devices/${name}/class`, `${kind}\n`);
  };
  const root = join(home, "root");
  device("other graphics", "0x8086", "0x030000");
  device("sound", "0x10de", "0x040300");
  expect(await findGpu(root)).toBeNull();
  device("gpu", "0x10de", "0x030200");
  expect(await findGpu(root)).toEqual({ name: "NVIDIA GPU", driver: null });
  put("root/dev/nvidiactl", "");
  expect(await findGpu(root)).toEqual({ name: "NVIDIA GPU" });
});

test.each([
  [
    "Failed to load library libonnxruntime_providers_cuda.so with error: libcublasLt.so.13: cannot open shared object file",
    "the CUDA 13 toolkit",
  ],
  ["with error: libcudnn.so.9: cannot open shared object file: No such file or directory", "cuDNN 9"],
  ["with error: libcuda.so.1: cannot open shared object file", "driver of 580"],
  ["CUDA failure 35: CUDA driver version is insufficient for CUDA runtime version", "driver of 580"],
  ["CUDA failure 100: no CUDA-capable device is detected", "CUDA_VISIBLE_DEVICES"],
  ["CUDA failure 2: out of memory", "Stop other work"],
])("the error %j has its remedy", (error, remedy) => {
  expect(explainCuda(error, null).remedy).toContain(remedy);
});

test("the GPU image and the docs have the versions that the libraries need", () => {
  const { toolkit, cudnn, driver } = CUDA_VERSIONS;
  expect(readFileSync(join(ROOT, "Dockerfile"), "utf8")).toMatch(
    new RegExp(`FROM nvidia/cuda:${toolkit}\\.\\S+-cudnn-`),
  );
  const page = readFileSync(join(ROOT, "docs/gpu.md"), "utf8");
  const { optionalDependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const needed = [`CUDA ${toolkit}`, `cuDNN ${cudnn}`, `${driver} or later`, optionalDependencies["onnxruntime-node"]];
  expect(needed.filter((words) => !page.includes(words))).toEqual([]);
});
