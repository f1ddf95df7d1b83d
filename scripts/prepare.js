// Runs after `npm install` in a checkout, and before `npm pack`.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import "./build.js";

// `allowScripts` keeps ONNX Runtime from downloading anything unasked, and with that from obeying its own variable.
const { ONNXRUNTIME_NODE_INSTALL: asked = "skip", npm_command: command } = process.env;
if (asked && asked !== "skip" && command !== "pack") {
  const main = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
  process.exitCode = spawnSync(process.execPath, [main, "install-cuda"], { stdio: ["ignore", 2, 2] }).status ?? 1;
}
