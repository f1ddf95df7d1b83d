import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { NOTICES } from "../../domain/codes/notices.ts";
import { REASONS } from "../../domain/codes/reasons.ts";
import { DomainError } from "../../domain/errors.ts";
import { CODES_INDEX, codesIndex } from "../../scripts/codes-index.ts";
import { ROOT } from "../../scripts/processes.ts";

const source = ["api", "cli", "db", "domain", "functions", "gpu-runner", "models"]
  .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((file) => join(folder, file)))
  .filter((file) => file.endsWith(".ts") && !/^domain.codes|generated/.test(file))
  .map((file) => readFileSync(join(ROOT, file), "utf8"))
  .join("\n");

/** A code that is only compared with is not raised. */
const isRaised = (code) => new RegExp(`(?<![=!]== |case )"${code}"`).test(source);

test("the index of codes is that of today's catalogue", () => {
  expect(readFileSync(CODES_INDEX, "utf8"), "Run `npm run schema`.").toBe(codesIndex());
});

test.each([
  ["reasons", Object.keys(REASONS)],
  ["notices", Object.keys(NOTICES)],
])("the %s are in alphabetical order, and each is raised somewhere", (_name, codes) => {
  expect(codes).toEqual(codes.toSorted());
  expect(codes.filter((code) => !isRaised(code))).toEqual([]);
});

test("an error has the code of its reason, unless it is given another", () => {
  expect(new DomainError("SERIES_TOO_SHORT", "").code).toBe("BAD_INPUT");
  expect(new DomainError("UNKNOWN_JOB", "").code).toBe("NOT_FOUND");
  expect(new DomainError("NO_DATA", "", "NOT_FOUND").code).toBe("NOT_FOUND");
});

test("a reason from a newer release keeps the code that came with it", () => {
  const failure = { code: "UNAVAILABLE", reason: "NOT_YET_KNOWN", message: "Later." };
  expect(DomainError.from(failure)).toMatchObject(failure);
});
