import { expect, test } from "vitest";
import { allCommands, callsIn, fullName, unknownName, usageFault } from "../support/commands.ts";

function helpOf(command) {
  const parts = [];
  command.configureOutput({ writeOut: (part) => parts.push(part) }).outputHelp();
  return parts.join("");
}

test.each(allCommands().map((command) => [fullName(command), command]))(
  "%s describes itself and its flags, and has examples that parse",
  (name, command) => {
    expect(command.description()).not.toBe("");
    expect(command.options.filter(({ description }) => !description).map(({ flags }) => flags)).toEqual([]);
    const calls = callsIn(helpOf(command).split("\nExamples:\n")[1]?.split("\n\n")[0] ?? "");
    expect(calls.some((args) => `volgraph ${args.join(" ")} `.startsWith(`${name} `))).toBe(true);
    for (const args of calls) expect(usageFault(args), args.join(" ")).toBeNull();
  },
);

test("every client of the API takes --json and --csv", () => {
  const has = (command, flag) => command.options.some(({ long }) => long === flag);
  const clients = allCommands().filter((command) =>
    command.options.some(({ description }) => /^an API key/.test(description)),
  );
  expect(clients.length).toBeGreaterThan(15);
  expect(clients.filter((command) => !has(command, "--json") || !has(command, "--csv")).map(fullName)).toEqual([]);
});

test("a choice is taken in any letter case, with dashes or underscores", () => {
  const fit = allCommands().find((command) => command.name() === "fit");
  fit.action(() => {}).parse(["SPX", "--target", "squared-return"], { from: "user" });
  expect(fit.opts().target).toBe("SQUARED_RETURN");
  expect(usageFault(["network", "A", "B", "--method", "DIEBOLD_YILMAZ"])).toBeNull();
  expect(usageFault(["network", "A", "B", "--method", "diebold"])).toMatch(/Allowed choices/);
});

test("the checks of examples catch what is wrong", () => {
  const script = `A=1 npx volgraph fit \\\n SPX --model '{"a b":1}' > out # volgraph no\nls && volgraph list`;
  expect(callsIn(script)).toEqual([["fit", "SPX", "--model", '{"a b":1}'], ["list"]]);
  expect(usageFault(["fit", "SPX", "--horizon", "soon"])).toMatch(/must be a number/);
  expect(usageFault(["fit"])).toMatch(/missing required argument/);
  expect(unknownName(["keys", "make"])).toBe("make");
  expect(unknownName(["keys", "create", "NAME", "[--scope", "SCOPE]", "--csv"])).toBe("--csv");
});
