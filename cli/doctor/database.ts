import { resolve } from "node:path";
import type { Config } from "../../api/config.ts";
import { inspectStore } from "../../db/inspect.ts";
import { SCHEMA_VERSION } from "../../db/migrate.ts";
import { type Checkup, failed, ok, warning } from "./checkup.ts";

function checkTables(version: number | null): Checkup {
  if (version === null) return ok("tables", "none yet: the first `volgraph serve` makes them");
  if (version === SCHEMA_VERSION) return ok("tables", `version ${version}`);
  const remedy = "Make a backup first, with the release that wrote them: it cannot open them afterwards.";
  return warning("tables", `version ${version}, which the next start migrates to ${SCHEMA_VERSION}`, remedy);
}

export async function checkDatabase(config: Config): Promise<Checkup[]> {
  const { version, shortage, server, isInUse } = await inspectStore(config);
  return [
    server
      ? ok("PostgreSQL", `${server}, at DATABASE_URL`)
      : ok("embedded", `in ${resolve(config.dataDir)}${isInUse ? ", which a running volgraph has open" : ""}`),
    checkTables(version),
    shortage ? failed("writes", shortage.message) : ok("writes", "there is room"),
  ];
}
