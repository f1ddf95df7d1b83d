import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { ENGINE_VERSION } from "../../domain/version.ts";
import { denoBinary } from "../local-functions.ts";
import { type Checkup, failed, messageOf, ok } from "./checkup.ts";

const require = createRequire(import.meta.url);
const REINSTALL = "Reinstall volgraph; in a checkout, run `npm ci`.";
const BUILT = [
  "dist/functions/main.js",
  "dist/functions/call.worker.js",
  "dist/gpu-runner/main.js",
  "dist/gpu-runner/task.worker.js",
  "dist/web/index.html",
  "db/migrations/meta/_journal.json",
];

interface Manifest {
  readonly version: string;
  readonly engines: { readonly node: string };
  readonly dependencies: Readonly<Record<string, string>>;
}

function checkNode({ engines }: Manifest): Checkup {
  const oldest = engines.node.replace(">=", "");
  const found = `${process.versions.node} on ${process.platform} ${process.arch}`;
  const isNewEnough = process.versions.node.localeCompare(oldest, "en", { numeric: true }) >= 0;
  return isNewEnough ? ok("Node", found) : failed("Node", found, `Install Node ${oldest} or later.`);
}

function checkFiles({ version, dependencies }: Manifest): Checkup {
  const root = dirname(require.resolve("#package/package.json"));
  // Not every package lets its manifest be resolved.
  const isInstalled = (name: string) => require.resolve.paths(name)?.some((folder) => existsSync(join(folder, name)));
  const missing = [
    ...BUILT.filter((file) => !existsSync(join(root, file))),
    ...Object.keys(dependencies).filter((name) => !isInstalled(name)),
  ];
  if (missing.length > 0) return failed("volgraph", `missing: ${missing.join(", ")}`, REINSTALL);
  return ok("volgraph", `${version}, engine version ${ENGINE_VERSION}, in ${root}`);
}

async function checkDeno(): Promise<Checkup> {
  try {
    const { stdout } = await promisify(execFile)(denoBinary(), ["--version"], { timeout: 30_000 });
    return ok("Deno", stdout.split(/\s/)[1]);
  } catch (error) {
    const remedy = "Reinstall volgraph with its optional dependencies, on a system with glibc; or set FUNCTIONS_URL.";
    return { ...failed("Deno", messageOf(error), remedy), ...(process.env.FUNCTIONS_URL && { status: "warning" }) };
  }
}

export async function checkInstallation(): Promise<Checkup[]> {
  const manifest: Manifest = require("#package/package.json");
  return [checkNode(manifest), checkFiles(manifest), await checkDeno()];
}
