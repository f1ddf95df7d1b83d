// Brings a checkout up to date: installs the dependencies and builds, each only where needed.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = new URL("..", import.meta.url);
const readJson = (path) => JSON.parse(readFileSync(new URL(path, root), "utf8"));

function isInstalled() {
  const { packages } = readJson("package-lock.json");
  return Object.keys({ ...packages[""].dependencies, ...packages[""].devDependencies }).every((name) => {
    const folder = `node_modules/${name}`;
    const manifest = `${folder}/package.json`;
    return existsSync(new URL(manifest, root)) && readJson(manifest).version === packages[folder].version;
  });
}

if (!isInstalled()) {
  console.error("Installing dependencies...");
  const { status } = spawnSync("npm", ["ci", "--include=dev", "--loglevel=error"], {
    cwd: fileURLToPath(root),
    stdio: ["ignore", 2, 2],
    shell: process.platform === "win32",
    // Otherwise onnxruntime-node downloads CUDA libraries, and is dropped altogether where that fails.
    env: { ONNXRUNTIME_NODE_INSTALL: "skip", ...process.env },
  });
  if (status !== 0) process.exit(status ?? 1);
}
await import("./build.js");
