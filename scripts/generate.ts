// Writes the files that follow from schema.graphql, the queries and the catalogue of codes.
// It imports nothing that imports those files, so it runs whatever state they are in.
import { writeFileSync } from "node:fs";
import { CODES_INDEX, codesIndex } from "./codes-index.ts";
import { queryTypes } from "./query-types.ts";

writeFileSync(CODES_INDEX, codesIndex());
for (const [file, text] of await queryTypes()) writeFileSync(file, text);
