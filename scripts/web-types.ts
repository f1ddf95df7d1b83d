// Writes the dashboard's generated types. Run it after changing the schema or web/queries.
import { writeFileSync } from "node:fs";
import { DASHBOARD_TYPES, dashboardTypes } from "./dashboard-types.ts";

writeFileSync(DASHBOARD_TYPES, await dashboardTypes());
