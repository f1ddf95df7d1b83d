// Builds dist/, unless it is already built from these sources.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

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

/** Bundles a folder's `main.ts`, `server.ts` and `*.worker.ts`, each to the same name in `dist/<folder>`. */
async function bundle(folder, imports, options) {
  const entry = new RegExp(`^${folder}/(main|server|.+\\.worker)\\.ts$`);
  const entryPoints = filesIn(folder).filter((file) => entry.test(file));
  if (entryPoints.length === 0) return;
  await buildIfStale(folder, [folder, ...imports].flatMap(filesIn), async (outdir) => {
    const { build } = await import("esbuild");
    await build({ absWorkingDir: root, entryPoints, outdir, outbase: folder, bundle: true, format: "esm", ...options });
  });
}

const forNode = { platform: "node", target: "node20", packages: "external", splitting: true };
await Promise.all([
  bundle("cli", ["domain", "models", "functions", "gpu-runner", "db", "api"], forNode),
  bundle("gpu-runner", ["domain", "models"], forNode),
  // Deno refuses TypeScript under node_modules, so the functions carry their dependencies with them.
  bundle("functions", ["domain"], { platform: "browser", target: "es2023" }),
]);
