import { join } from "node:path";
import { generate } from "@graphql-codegen/cli";
import { ROOT } from "./processes.ts";

export const DASHBOARD_TYPES = join(ROOT, "web/generated/graphql.ts");

/** The dashboard's operations as typed documents, from schema.graphql and web/queries. */
export async function dashboardTypes(): Promise<string> {
  const files: { filename: string; content: string }[] = await generate(
    {
      cwd: ROOT,
      silent: true,
      schema: "schema.graphql",
      documents: "web/queries/*.graphql",
      generates: {
        "web/generated/": {
          preset: "client",
          presetConfig: { fragmentMasking: false },
          config: {
            documentMode: "string",
            enumsAsTypes: true,
            useTypeImports: true,
            onlyOperationTypes: true,
            skipTypename: true,
            strictScalars: true,
            scalars: { Date: "string", DateTime: "string", JSON: "unknown", File: "File" },
          },
        },
      },
    },
    false,
  );
  const { content = "" } = files.find(({ filename }) => filename.endsWith("graphql.ts")) ?? {};
  // Without the descriptions, rewording the schema does not make this file stale.
  return `// Written by \`npm run schema\`.\n${content.replace(/^ *\/\*[\s\S]*?\*\/\n/gm, "")}`;
}
