// Writes schema.graphql from the code.
import { writeFileSync } from "node:fs";
import { schemaText } from "../api/schema/index.ts";

writeFileSync("schema.graphql", schemaText());
