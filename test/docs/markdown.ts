import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/processes.ts";

const FENCED = /^ *```(.*)\n([\s\S]*?)^ *```$/gm;

/** A Markdown file as its fenced blocks and the prose around them. */
export function readPage(path) {
  const text = readFileSync(join(ROOT, path), "utf8");
  const fences = [...text.matchAll(FENCED)];
  const blocks = fences.map(({ 0: whole, 1: language, 2: code, index }, i) => {
    const next = fences[i + 1];
    const isAnswered = next?.[1] === "json" && text.slice(index + whole.length, next.index).trim() === "";
    const place = `${path}:${text.slice(0, index).split("\n").length}`;
    return { place, language, code, answer: isAnswered ? next[2] : null };
  });
  return { path, blocks, prose: text.replace(FENCED, "") };
}

export const pages = [
  ...readdirSync(ROOT),
  ...readdirSync(join(ROOT, "docs"), { recursive: true }).map((file) => `docs/${file}`),
  "examples/README.md",
]
  .filter((path) => path.endsWith(".md"))
  .sort()
  .map(readPage);

export const blocksIn = (language) =>
  pages.flatMap(({ blocks }) => blocks).filter((block) => block.language === language);

/** The anchors that GitHub gives to a page's headings. */
export function anchorsOf({ prose }) {
  const slugs = [...prose.matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
  return slugs.map((slug, i) => {
    const earlier = slugs.slice(0, i).filter((each) => each === slug).length;
    return earlier > 0 ? `${slug}-${earlier}` : slug;
  });
}
