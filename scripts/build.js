// Builds dist/, unless it is already built from these sources.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const root = fileURLToPath(new URL("..", import.meta.url));
const filesIn = (folder) =>
  existsSync(join(root, folder))
    ? readdirSync(join(root, folder), { recursive: true }).map((file) => `${folder}/${file.replaceAll("\\", "/")}`)
    : [];

/** Runs `build` into `dist/<name>` when a file among `inputs` has changed since the last time. */
async function buildIfStale(name, inputs, build) {
  const hash = createHash("sha256");
  for (const file of [...inputs, "package-lock.json", "scripts/build.js"].sort()) {
    const { size, mtimeMs } = statSync(join(root, file), { throwIfNoEntry: false }) ?? {};
    hash.update(`${file} ${size} ${mtimeMs}\n`);
  }
  const outdir = join(root, "dist", name);
  const stamp = join(outdir, ".built-from");
  const digest = hash.digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  rmSync(outdir, { recursive: true, force: true });
  await build(outdir);
  writeFileSync(stamp, digest);
}

/** Has `build` bundle a folder's `main.ts`, `server.ts`, `serverless.ts` and `*.worker.ts`, each to the same name in `dist/<folder>`. */
function bundle(folder, imports, build) {
  const entry = new RegExp(`^${folder}/(main|server|serverless|.+\\.worker)\\.ts$`);
  const entryPoints = filesIn(folder).filter((file) => entry.test(file));
  return buildIfStale(folder, [folder, ...imports].flatMap(filesIn), (outdir) =>
    build({ absWorkingDir: root, entryPoints, outdir, outbase: folder, bundle: true }),
  );
}

/** Deno refuses TypeScript under node_modules, so the functions carry their dependencies with them. */
async function forDeno(options) {
  const { build } = await import("esbuild");
  await build({ ...options, format: "esm", platform: "browser", target: "es2023" });
}

async function buildDashboard(outDir) {
  const { build } = await import("vite");
  // Vite builds for NODE_ENV, and sets it. The caller may be the tests, or may go on to be the server.
  const { NODE_ENV } = process.env;
  process.env.NODE_ENV = "production";
  await build({
    root: join(root, "web"),
    configFile: false,
    envDir: false,
    logLevel: "error",
    // Relative links keep working behind a proxy that adds a prefix.
    base: "./",
    // Nothing is inlined, since the Content-Security-Policy admits files alone.
    build: { outDir, assetsInlineLimit: 0, modulePreload: false, reportCompressedSize: false, license: true },
  });
  if (NODE_ENV === undefined) delete process.env.NODE_ENV;
  else process.env.NODE_ENV = NODE_ENV;
}

/**
 * Packages of many small files, which Node takes far longer to find and read than to run.
 * Of one that is CommonJS, `import()` then gives the default export alone.
 */
const INLINED = new RegExp(
  "^(@pothos|@stdlib|@whatwg-node|cbor-x|commander|csv-parse|dataloader|drizzle-orm|fflate|graphql|graphql-sse|" +
    "graphql-yoga|lru-cache|p-limit|pg|pg-boss|pino|prom-client|protobufjs|pure-rand|read-excel-file|zod)(/|$)",
);

/** One copy of graphql for all who import it: its ES modules, of which the unused are left out. */
const graphqlModules = {
  name: "graphql-modules",
  setup: (build) =>
    build.onResolve({ filter: /^graphql(\/.+\.js)?$/ }, ({ path }) => ({
      path: join(root, "node_modules", path === "graphql" ? "graphql/index.mjs" : path.replace(/js$/, "mjs")),
      sideEffects: false,
    })),
};

/** Parts of @stdlib trace their steps with `debug`, which would load Node's terminal and network modules. */
const withoutDebug = {
  name: "without-debug",
  setup(build) {
    build.onResolve({ filter: /^debug$/ }, ({ path }) => ({ path, namespace: "silent" }));
    build.onLoad({ filter: /^/, namespace: "silent" }, () => ({ contents: "module.exports = () => () => {};" }));
  },
};

/** The client alone, without the server's half and all of `graphql` behind it. */
const SSE_CLIENT = { "graphql-sse": "./node_modules/graphql-sse/lib/client.mjs" };

/** For bin/compiled.js. Decoding UTF-8, which esbuild leaves in regular expressions, would take longer than compiling. */
function writeScript(path, code) {
  const ascii = code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `(function (module, require, __filename, importPackage) {"use strict";${ascii}\n})`);
}

const otherPackages = {
  name: "other-packages",
  setup: (build) =>
    build.onResolve({ filter: /^[^.]/ }, ({ path, kind, importer }) =>
      kind === "entry-point" || importer.includes("node_modules") || INLINED.test(path) ? null : { external: true },
    ),
};

/**
 * Each entry becomes a script, and a module that has `run` of bin/compiled.js start it. A script cannot await at its
 * top, so the entry exports the promise `finished`.
 */
const forNode = (run) => async (options) => {
  const { build } = await import("esbuild");
  const { outputFiles, metafile } = await build({
    ...options,
    platform: "node",
    target: "node20",
    outExtension: { ".js": ".cjs" },
    minifyWhitespace: true,
    lineLimit: 160,
    alias: SSE_CLIENT,
    // Drizzle imports it, and it reads files that lie beside its own.
    external: ["@electric-sql/pglite"],
    // Without the first, graphql looks for a second copy of itself whenever it tests a type.
    define: { "process.env.NODE_ENV": '"production"', "import.meta.url": "__filename" },
    plugins: [withoutDebug, graphqlModules, otherPackages],
    metafile: true,
    write: false,
  });
  const imports = Object.values(metafile.outputs).flatMap((output) => output.imports);
  const imported = new Set(imports.filter(({ kind }) => kind === "dynamic-import").map(({ path }) => path));
  for (const { path, text } of outputFiles) {
    // A line may have been broken anywhere, in a string too.
    const redirect = (call, name) => (imported.has(name.replaceAll("\\\n", "")) ? `importPackage("${name}"` : call);
    writeScript(path, text.replace(/\bimport\(\s*"([^"]+)"/g, redirect));
    const starter = [
      'import { createRequire } from "node:module";',
      "const require = createRequire(import.meta.url);",
      `const script = require.resolve("./${basename(path)}");`,
      `await require("./compiled.cjs").${run}(script, { importPackage: (name) => import(name) });`,
    ];
    writeFileSync(path.replace(/cjs$/, "js"), `${starter.join("\n")}\n`);
  }
  copyFileSync(join(root, "bin/compiled.js"), join(options.outdir, "compiled.cjs"));
};

/** One script with all that `volgraph risk` needs, and the list of its sources, by which bin/volgraph.js knows it is fresh. */
async function buildRisk(outdir) {
  const { build } = await import("esbuild");
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: ["cli/risk-alone.ts"],
    outfile: join(outdir, "main.cjs"),
    bundle: true,
    platform: "node",
    target: "node20",
    minifyWhitespace: true,
    // Compiled code that is read back cannot import, so it requires.
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "__filename" },
    plugins: [withoutDebug],
    metafile: true,
    write: false,
  });
  writeScript(outputFiles[0].path, outputFiles[0].text);
  const sources = Object.keys(metafile.inputs).filter((file) => !/node_modules|^silent:/.test(file));
  writeFileSync(join(outdir, "sources.json"), JSON.stringify([...sources, "package-lock.json", "scripts/build.js"]));
}

const CLIENT_SOURCES = [
  "clients/typescript/index.ts",
  "cli/client.ts",
  "cli/pages.ts",
  "domain/errors.ts",
  "domain/codes/notices.ts",
  "domain/codes/reasons.ts",
];

/** `volgraph/client`: one module without imports, so that a page can load it as it is, and its declarations. */
async function buildClient(outdir) {
  const { build } = await import("esbuild");
  const licences = ["graphql/LICENSE", "graphql-sse/LICENSE.md"].map((file) =>
    readFileSync(join(root, "node_modules", file), "utf8"),
  );
  await build({
    absWorkingDir: root,
    entryPoints: [CLIENT_SOURCES[0]],
    outdir,
    bundle: true,
    format: "esm",
    target: "es2022",
    alias: { ...SSE_CLIENT, "graphql/language/printer.js": "./node_modules/graphql/language/printer.mjs" },
    footer: { js: `/*! Holds parts of graphql and graphql-sse.\n\n${licences.join("\n")}*/` },
  });
  const types = join(outdir, "types");
  const tsc = [join(root, "node_modules/typescript/bin/tsc"), "--project", "clients/typescript", "--outDir", types];
  await promisify(execFile)(process.execPath, tsc, { cwd: root });
  rmSync(join(types, "cli/generated"), { recursive: true });
  for (const source of CLIENT_SOURCES) {
    const file = join(types, source.replace(/ts$/, "d.ts"));
    writeFileSync(file, readFileSync(file, "utf8").replaceAll('.ts";', '.js";'));
  }
}

await Promise.all([
  buildIfStale("client", CLIENT_SOURCES, buildClient),
  bundle("cli", ["domain", "models", "functions", "gpu-runner", "db", "api", "bin"], forNode("runCommand")),
  buildIfStale("risk", ["cli", "domain", "api"].flatMap(filesIn), buildRisk),
  bundle("gpu-runner", ["domain", "models", "bin"], forNode("runCompiled")),
  bundle("functions", ["domain"], forDeno),
  buildIfStale("web", filesIn("web"), buildDashboard),
]);
