// Runs a TypeScript file of this checkout: node scripts/run.js FILE [ARGUMENTS...]
import { fileURLToPath, pathToFileURL } from "node:url";

const [entry] = process.argv.splice(2, 1);
// The build needs the files that these two write, so they must run without it.
if (!["scripts/schema.ts", "scripts/generate.ts"].includes(entry)) await import("./setup.js");
const { build } = await import("esbuild");
const outdir = fileURLToPath(new URL(`../dist/run/${entry.replace(/\W+/g, "-")}`, import.meta.url));
await build({
  entryPoints: { main: entry },
  outdir,
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  packages: "external",
});
process.env.ORT_DISABLE_TELEMETRY = "1";
await import(pathToFileURL(`${outdir}/main.js`).href);
