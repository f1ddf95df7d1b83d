// Lints and type-checks clients/python, then installs it with pip into a new environment of each Python, and tests it
// there against a live server. npm run check:python -- [PYTHON...]
// The first Python needs flake8, mypy and requests' stubs; each needs pandas, requests, setuptools and wheel.
import { execFileSync } from "node:child_process";
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { launch, ROOT, startServer, temporaryDirectory } from "./processes.ts";

const pythons = process.argv.length > 2 ? process.argv.slice(2) : ["python3"];
const folder = temporaryDirectory();
// A copy, since pip and mypy leave files beside the source.
const source = join(folder, "source");
const run = (python: string, ...args: string[]) => execFileSync(python, args, { cwd: source, stdio: "inherit" });

const INSTALLED = `import importlib.resources, pandas, platform, sys, volgraph
assert volgraph.__file__.startswith(sys.prefix) and (importlib.resources.files(volgraph) / "py.typed").is_file()
print(f"Python {platform.python_version()}, pandas {pandas.__version__}")`;

cpSync(join(ROOT, "clients/python"), source, { recursive: true });
const server = await startServer();
try {
  run(pythons[0], "-m", "flake8");
  run(pythons[0], "-m", "mypy");
  for (const [number, base] of pythons.entries()) {
    const environment = join(folder, `environment-${number}`);
    const python = join(environment, "bin/python");
    // pandas and requests come from the base, so that no index of packages is needed.
    run(base, "-m", "venv", "--system-site-packages", environment);
    run(python, "-m", "pip", "install", "--quiet", "--no-index", "--no-build-isolation", source);
    run(python, "-I", "-c", INSTALLED);
    const env = { VOLGRAPH_API: server.url, VOLGRAPH_KEY: "", MPLBACKEND: "Agg", no_proxy: "127.0.0.1" };
    const tests = launch(python, ["-I", "-m", "unittest", "discover", join(source, "tests")], { cwd: folder, env });
    if ((await tests.ended).code !== 0) process.exitCode = 1;
    console.log(tests.output());
  }
} finally {
  await server.dispose();
  rmSync(folder, { recursive: true, force: true });
}
