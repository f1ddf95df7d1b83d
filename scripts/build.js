// Builds dist/, unless it is already built from these sources.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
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

/** Bundles a folder's `main.ts`, `server.ts`, `serverless.ts` and `*.worker.ts`, each to the same name in `dist/<folder>`. */
async function bundle(folder, imports, options) {
  const entry = new RegExp(`^${folder}/(main|server|serverless|.+\\.worker)\\.ts$`);
  const entryPoints = filesIn(folder).filter((file) => entry.test(file));
  if (entryPoints.length === 0) return;
  await buildIfStale(folder, [folder, ...imports].flatMap(filesIn), async (outdir) => {
    const { build } = await import("esbuild");
    await build({ absWorkingDir: root, entryPoints, outdir, outbase: folder, bundle: true, format: "esm", ...options });
  });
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
  "^(@pothos|@stdlib|@whatwg-node|commander|csv-parse|dataloader|drizzle-orm|graphql|graphql-sse|graphql-yoga|" +
    "pg|pg-boss|pino|prom-client|protobufjs|pure-rand|zod)(/|$)",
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

const forNode = {
  platform: "node",
  target: "node20",
  splitting: true,
  alias: SSE_CLIENT,
  // Drizzle imports it, and it reads files that lie beside its own.
  external: ["@electric-sql/pglite"],
  // Inlined CommonJS requires Node's own modules.
  banner: {
    js: 'import { createRequire as requireAt } from "node:module"; const require = requireAt(import.meta.url);',
  },
  // Otherwise graphql looks for a second copy of itself whenever it tests a type.
  define: { "process.env.NODE_ENV": '"production"' },
  plugins: [
    withoutDebug,
    graphqlModules,
    {
      name: "packages",
      setup: (build) =>
        build.onResolve({ filter: /^[^.]/ }, ({ path, kind, importer }) =>
          kind === "entry-point" || importer.includes("node_modules") || INLINED.test(path) ? null : { external: true },
        ),
    },
  ],
};

/** One script with all that `volgraph risk` needs, and the list of its sources, by which bin/volgraph.js knows it is fresh. */
async function buildRisk(outdir) {
  const { build } = await import("esbuild");
  const { metafile } = await build({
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
  });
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
  bundle("cli", ["domain", "models", "functions", "gpu-runner", "db", "api"], forNode),
  buildIfStale("risk", ["cli", "domain", "api"].flatMap(filesIn), buildRisk),
  bundle("gpu-runner", ["domain", "models"], forNode),
  // Deno refuses TypeScript under node_modules, so the functions carry their dependencies with them.
  bundle("functions", ["domain"], { platform: "browser", target: "es2023" }),
  buildIfStale("web", filesIn("web"), buildDashboard),
]);
