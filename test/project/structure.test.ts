import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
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

function sourcesIn(folder) {
  const files = readdirSync(join(ROOT, folder), { recursive: true }).filter((file) => /\.tsx?$/.test(file));
  expect(files.length).toBeGreaterThan(0);
  return files.map((file) => ({ file: join(folder, file), text: readFileSync(join(ROOT, folder, file), "utf8") }));
}

test.each(Object.keys(RULES))("%s imports only what it may", (folder) => {
  const { code, messages = [] } = RULES[folder];
  const faults = sourcesIn(folder).flatMap(({ file, text }) =>
    [...text.matchAll(/(?:import|export)( type)?(?:[^"';]*? from |\(| )"(\.[^"]+)"/g)]
      .map(([, typeOnly, path]) => ({ typeOnly, target: relative(ROOT, join(ROOT, dirname(file), path)) }))
      .filter(({ typeOnly, target }) => {
        const [owner] = target.split(/[\\/]/);
        const isMessage = messages.includes(owner) && (typeOnly || target.endsWith("protocol.ts"));
        return owner !== folder && !code.includes(owner) && !isMessage;
      })
      .map(({ target }) => `${file} imports ${target}`),
  );
  expect(faults).toEqual([]);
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
