import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../../scripts/processes.ts";

/** The folders that each may import from, and those from which it may take types or a protocol alone. */
const RULES = {
  domain: { code: [] },
  models: { code: ["domain"] },
  functions: { code: ["domain"] },
  "gpu-runner": { code: ["models", "domain"] },
  db: { code: ["domain"] },
  api: { code: ["db", "domain"], messages: ["functions", "gpu-runner", "models"] },
};

/** The folders of `domain`. Each may import from those before it, types included. "." is the files at the top. */
const ROOMS = [
  "codes",
  ".",
  "numerics",
  "calendar",
  "distributions",
  "series",
  "ingest",
  "forecasting",
  "risk",
  "garch",
  "pooled",
  "realized",
  "baselines",
  "neural",
  "catalog",
  "diagnostics",
  "backtest",
  "scenarios",
  "network",
  "portfolio",
  "limits",
  "report",
];

function sourcesIn(folder) {
  const files = readdirSync(join(ROOT, folder), { recursive: true }).filter((file) => /\.tsx?$/.test(file));
  expect(files.length).toBeGreaterThan(0);
  return files.map((file) => ({ file: join(folder, file), text: readFileSync(join(ROOT, folder, file), "utf8") }));
}

function importsOf({ file, text }) {
  return [...text.matchAll(/(?:import|export)( type)?(?:[^"';]*? from |\(| )"(\.[^"]+)"/g)].map(
    ([, typeOnly, path]) => ({ file, typeOnly, target: relative(ROOT, join(ROOT, dirname(file), path)) }),
  );
}

test.each(Object.keys(RULES))("%s imports only what it may", (folder) => {
  const { code, messages = [] } = RULES[folder];
  const faults = sourcesIn(folder)
    .flatMap(importsOf)
    .filter(({ typeOnly, target }) => {
      const [owner] = target.split(sep);
      const isMessage = messages.includes(owner) && (typeOnly || /(protocol|divisions)\.ts$/.test(target));
      return owner !== folder && !code.includes(owner) && !isMessage;
    });
  expect(faults).toEqual([]);
});

test("the folders of domain import in one direction", () => {
  const rank = (file) => ROOMS.indexOf(dirname(file).split(sep)[1] ?? ".");
  const sources = sourcesIn("domain");
  expect(sources.map(({ file }) => file).filter((file) => rank(file) < 0)).toEqual([]);
  expect(sources.flatMap(importsOf).filter(({ file, target }) => rank(target) > rank(file))).toEqual([]);
});

test.each(["domain", "models"])("%s has no I/O, clock or global randomness", (folder) => {
  const impure =
    /from "node:|Math\.random|Date\.now|new Date\(\)|performance\.now|\bfetch\(|\bconsole\.|\bprocess\.env|\bDeno\./;
  expect(
    sourcesIn(folder)
      .filter(({ text }) => impure.test(text))
      .map(({ file }) => file),
  ).toEqual([]);
});

test("no two exported types share a name", () => {
  const names = [...Object.keys(RULES), "cli"]
    .flatMap(sourcesIn)
    .filter(({ file }) => !file.split(sep).includes("generated"))
    .flatMap(({ text }) => [...text.matchAll(/^export (?:type|interface|class) (\w+)/gm)].map(([, name]) => name));
  expect(names.filter((name, i) => names.indexOf(name) < i)).toEqual([]);
});
