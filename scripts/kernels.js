// Compiles kernels/ into the module that carries their WebAssembly: npm run kernels
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = new URL("..", import.meta.url);
const FLAGS = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert"];
export const KERNELS_FILE = new URL("domain/numerics/generated/kernels.ts", root);

/** Lets a test see that the module is stale without compiling it. */
export function sourceDigest() {
  const hash = createHash("sha256").update(FLAGS.join(" "));
  for (const file of readdirSync(new URL("kernels", root)).sort()) {
    hash.update(readFileSync(new URL(`kernels/${file}`, root), "utf8").replaceAll("\r", ""));
  }
  return hash.digest("hex");
}

async function compile() {
  const { default: asc } = await import("assemblyscript/asc");
  const files = ["kernels/index.ts", "--baseDir", fileURLToPath(root), "--outFile", "kernels.wasm"];
  let binary;
  const { error, stderr } = await asc.main([...files, ...FLAGS], {
    writeFile(_name, bytes) {
      binary = Buffer.from(bytes);
    },
  });
  if (error) throw new Error(`${error.message}\n${stderr}`);
  const heading = `// Written by \`npm run kernels\` from kernels/, whose digest was ${sourceDigest()}.`;
  writeFileSync(KERNELS_FILE, `${heading}\nexport const WASM_BASE64: string =\n  "${binary.toString("base64")}";\n`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await compile();
