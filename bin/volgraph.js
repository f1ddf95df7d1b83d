#!/usr/bin/env node
// CommonJS, since starting Node's loader of ES modules would take a tenth of the time of `volgraph risk`.
const fs = require("node:fs");
const { join } = require("node:path");
const { runCompiled } = require("./compiled.js");

const root = join(__dirname, "..");
const riskBundle = join(root, "dist/risk/main.cjs");
const changedAt = (file) => fs.statSync(file, { throwIfNoEntry: false })?.ctimeMs;

function isRiskBuilt() {
  const list = join(root, "dist/risk/sources.json");
  const built = changedAt(list);
  return built !== undefined && require(list).every((file) => changedAt(join(root, file)) < built);
}

async function main() {
  const isRisk = process.argv[2] === "risk";
  // In a checkout, first install and build what is missing. An installed package ships built, without scripts/.
  if (fs.existsSync(join(root, "scripts/setup.js")) && !(isRisk && isRiskBuilt())) await import("../scripts/setup.js");
  if (isRisk) return runCompiled(riskBundle);
  await import("../dist/cli/main.js");
}

main();
