// Runs a bundle from the code that V8 compiled in an earlier run, which is kept beside it where that may be written.
const fs = require("node:fs");
const { createRequire } = require("node:module");
const { Script } = require("node:vm");

/** A process that lives on may be killed, so it does not leave the keeping to its exit. */
const KEEP_AFTER_MS = 5_000;

/** Node's own modules come compiled, but only for V8's default flags. So those that will be needed are loaded first. */
function setFlags(flags) {
  for (const name of ["child_process", "crypto", "fs/promises", "https", "perf_hooks", "stream/web", "zlib"])
    require(`node:${name}`);
  // This loads all of `fetch`.
  new Headers();
  for (const flag of flags) require("node:v8").setFlagsFromString(flag);
}

function keep(script, cache) {
  const draft = `${cache}.${process.pid}.cache`;
  try {
    fs.writeFileSync(draft, "");
    fs.writeFileSync(draft, script.createCachedData());
    fs.renameSync(draft, cache);
  } catch {
    // Without the cache, the next run compiles again.
    if (fs.existsSync(draft)) fs.rmSync(draft);
  }
}

/**
 * The bundle is one function in ASCII, as `writeScript` in scripts/build.js makes it.
 * Only the functions that ran are kept, so each `use` of a bundle has a cache of its own. V8 refuses one that was
 * made under other flags: set them first. Code that is read back cannot import, so the bundle calls `importPackage`.
 */
function runCompiled(file, { use = "all", importPackage } = {}) {
  const cache = `${file}.${use}-${process.version}-${process.arch}-${fs.statSync(file).ctimeMs}.cache`;
  const cachedData = fs.existsSync(cache) ? fs.readFileSync(cache) : undefined;
  const script = new Script(fs.readFileSync(file, "latin1"), { filename: file, cachedData });
  if (script.cachedDataRejected !== false) {
    const onExit = (code) => code === 0 && keep(script, cache);
    process.once("exit", onExit);
    setTimeout(() => {
      process.off("exit", onExit);
      keep(script, cache);
    }, KEEP_AFTER_MS).unref();
  }
  const bundle = {};
  script.runInThisContext()(bundle, createRequire(file), file, importPackage);
  return bundle.exports?.finished;
}

/** These do their work themselves. The other commands are clients, which run much the same code. */
const OWN_CODE = ["doctor", "restore", "risk", "runner", "serve", "train"];

/** For the bundle of all commands. */
function runCommand(file, options) {
  const command = process.argv[2];
  // On a large machine V8 lets the heap grow to four times what is in use before it collects.
  if (command === "serve") setFlags(["--heap-growing-percent=40"]);
  const use = OWN_CODE.includes(command) ? command : "client";
  // Otherwise one reply has V8 optimise the parser of `fetch`, which takes a third of a client's time.
  if (use === "client" || use === "runner") setFlags(["--wasm-tiering-budget=200000000"]);
  return runCompiled(file, { ...options, use });
}

module.exports = { runCommand, runCompiled, setFlags };
