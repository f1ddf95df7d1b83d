import { readdirSync, readFileSync } from "node:fs";
import { generate } from "@graphql-codegen/cli";

const PRESET = {
  preset: "client",
  presetConfig: { fragmentMasking: false },
  config: {
    documentMode: "string",
    enumsAsTypes: true,
    useTypeImports: true,
    importExtension: ".ts",
    onlyOperationTypes: true,
    skipTypename: true,
    strictScalars: true,
    scalars: { Date: "string", DateTime: "string", JSON: "unknown", File: "File" },
  },
} as const;

const KEPT = /web.generated.graphql\.ts$|cli.generated.(graphql|gql)\.ts$/;

/** The command line's queries stand beside their code. Only the files that hold one are worth parsing. */
function commandFiles(): string[] {
  return readdirSync("cli", { recursive: true, encoding: "utf8" })
    .map((file) => `cli/${file.replaceAll("\\", "/")}`)
    .filter((file) => file.endsWith(".ts") && !file.includes("generated"))
    .filter((file) => /graphql\(|\/\* GraphQL \*\//.test(readFileSync(file, "utf8")))
    .sort();
}

/** The generator writes every enum and input of the schema. This drops those that no operation leads to. */
function withoutUnusedTypes(source: string): string {
  const declarations = source.split(/^(?=export )/m);
  const used = declarations.filter((declaration) => {
    const name = /^export type (\w+)/.exec(declaration)?.[1];
    if (!name || /(Query|Mutation|Subscription|Fragment)$/.test(name)) return true;
    const mention = new RegExp(`\\b${name}\\b`);
    return declarations.some((other) => other !== declaration && mention.test(other));
  });
  return used.length === declarations.length ? source : withoutUnusedTypes(used.join(""));
}

/** The operations of the dashboard and the command line as typed documents: the text of each file, by its path. */
export async function queryTypes(): Promise<Map<string, string>> {
  const generates = {
    "web/generated/": { ...PRESET, documents: "web/queries/*.graphql" },
    "cli/generated/": {
      ...PRESET,
      documents: commandFiles(),
      // A field that was asked for is always in the reply, if only as null.
      config: { ...PRESET.config, avoidOptionals: { field: true } },
    },
  };
  const files: { filename: string; content: string }[] = await generate(
    { silent: true, schema: "schema.graphql", generates },
    false,
  );
  const texts = new Map<string, string>();
  for (const { filename, content } of files.filter(({ filename }) => KEPT.test(filename))) {
    // Without the descriptions, rewording the schema does not make these files stale.
    const bare = content.replace(/^ *\/\*[\s\S]*?\*\/\n/gm, "");
    const text = /cli.generated.graphql/.test(filename) ? withoutUnusedTypes(bare) : bare;
    texts.set(filename, `// Written by \`npm run schema\`.\n${text}`);
  }
  return texts;
}
