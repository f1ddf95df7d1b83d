#!/usr/bin/env node
// CommonJS, since starting Node's loader of ES modules would take a tenth of the time of `volgraph risk`.
const fs = require("node:fs");
const { createRequire, enableCompileCache } = require("node:module");
const { join } = require("node:path");
const { Script } = require("node:vm");

const root = join(__dirname, "..");
const riskBundle = join(root, "dist/risk/main.cjs");
const changedAt = (file) => fs.statSync(file, { throwIfNoEntry: false })?.ctimeMs;

function isRiskBuilt() {
  const list = join(root, "dist/risk/sources.json");
  const built = changedAt(list);
  return built !== undefined && require(list).every((file) => changedAt(join(root, file)) < built);
}

/** Runs a bundle from the code that V8 compiled in its first whole run, which is kept beside it where that may be written. */
async function runCompiled(file) {
  const cache = `${file}.${process.version}-${process.arch}-${changedAt(file)}.cache`;
  const cachedData = fs.existsSync(cache) ? fs.readFileSync(cache) : undefined;
  const source = `(function (module, require, __filename) {${fs.readFileSync(file, "utf8")}\n})`;
  const script = new Script(source, { filename: file, cachedData });
  const bundle = {};
  script.runInThisContext()(bundle, createRequire(file), file);
  await bundle.exports.finished;
  if (script.cachedDataRejected === false || process.exitCode) return;
  const draft = `${cache}.${process.pid}`;
  try {
    fs.writeFileSync(draft, script.createCachedData());
    fs.renameSync(draft, cache);
  } catch {
    // Without the cache, the next run compiles again.
    if (fs.existsSync(draft)) fs.rmSync(draft);
  }
}

async function main() {
  const isRisk = process.argv[2] === "risk";
  // In a checkout, first install and build what is missing. An installed package ships built, without scripts/.
  if (fs.existsSync(join(root, "scripts/setup.js")) && !(isRisk && isRiskBuilt())) await import("../scripts/setup.js");
  if (isRisk) return runCompiled(riskBundle);
  // From Node 22 on.
  enableCompileCache?.();
  await import("../dist/cli/main.js");
}

main();
