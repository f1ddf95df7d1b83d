// Writes the files that follow from schema.graphql, the queries and the catalogue of codes.
import { writeFileSync } from "node:fs";
import { CODES_INDEX, codesIndex } from "./codes-index.ts";
import { DASHBOARD_TYPES, dashboardTypes } from "./dashboard-types.ts";

writeFileSync(CODES_INDEX, codesIndex());
writeFileSync(DASHBOARD_TYPES, await dashboardTypes());
