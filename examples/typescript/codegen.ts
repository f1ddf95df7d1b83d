import type { CodegenConfig } from "@graphql-codegen/cli";

// Paths are from the root of the checkout. In a project of your own, `schema` can be the API's address.
const config: CodegenConfig = {
  schema: "schema.graphql",
  documents: "examples/typescript/*.ts",
  generates: {
    "examples/typescript/generated/": {
      preset: "client",
      presetConfig: { fragmentMasking: false },
      config: {
        enumsAsTypes: true,
        useTypeImports: true,
        strictScalars: true,
        scalars: { Date: "string", DateTime: "string", File: "File", JSON: "unknown" },
      },
    },
  },
};

export default config;
