import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT } from "../../scripts/processes.ts";
import { allCommands, callsIn, fullName, unknownName, usageFault } from "../support/commands.ts";
import { anchorsOf, pages, readPage } from "./markdown.ts";

const { scripts } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

function resolves(page, link) {
  const [file, anchor] = link.split("#");
  const path = file ? join(dirname(page.path), file) : page.path;
  return existsSync(join(ROOT, path)) && (!anchor || anchorsOf(readPage(path)).includes(anchor));
}

const faultsIn = (script, faultOf) =>
  callsIn(script).flatMap((args) => (faultOf(args) ? [`volgraph ${args.join(" ")}: ${faultOf(args)}`] : []));

describe.each(pages.map((page) => [page.path, page]))("%s", (_path, page) => {
  const shell = page.blocks.filter(({ language }) => language === "sh").map(({ code }) => code);
  const inline = [...page.prose.matchAll(/`([^`]+)`/g)].map(([, code]) => code.replace(/\s+/g, " "));

  test("has links and anchors that resolve", () => {
    const links = [...page.prose.replace(/`[^`]+`/g, "").matchAll(/\]\(([^)\s]+)\)/g)].map(([, link]) => link);
    expect(links.filter((link) => !/^https?:/.test(link) && !resolves(page, link))).toEqual([]);
  });

  test("shows only commands and flags that exist", () => {
    expect(shell.flatMap((script) => faultsIn(script, usageFault))).toEqual([]);
    expect(inline.flatMap((mention) => faultsIn(mention, unknownName))).toEqual([]);
    const run = [...shell, ...inline].flatMap((code) =>
      [...code.matchAll(/npm run ([\w:]+)/g)].map(([, name]) => name),
    );
    expect(run.filter((name) => !(name in scripts))).toEqual([]);
  });

  test("has no placeholder left", () => {
    expect(page.prose.match(/@@\w+@@|\bTODO\b/g)).toBeNull();
  });
});

test("docs/cli.md names every command", () => {
  const { prose } = readPage("docs/cli.md");
  const missing = allCommands()[0]
    .commands.map(fullName)
    .filter((name) => !new RegExp(`\`${name}[ \`]`).test(prose));
  expect(missing).toEqual([]);
});
