import { DomainError } from "../../domain/errors.ts";
import { DOCTOR_PARTS } from "../commands/machine.ts";
import { plain } from "../output.ts";
import { type Checkup, failed, messageOf } from "./checkup.ts";

type DoctorPart = (typeof DOCTOR_PARTS)[number];

export interface DoctorFlags {
  readonly only?: readonly DoctorPart[];
  readonly dataDir?: string;
  readonly json?: boolean;
}

const settings = async ({ dataDir }: DoctorFlags) => (await import("../serve.ts")).configWith({ dataDir });

/** Each is loaded when its turn comes, so that a broken package spoils its own part alone. */
const CHECKS: Record<DoctorPart, (flags: DoctorFlags) => Promise<Checkup[]>> = {
  installation: async () => (await import("./installation.ts")).checkInstallation(),
  engines: async () => (await import("./engines.ts")).checkEngines(),
  database: async (flags) => (await import("./database.ts")).checkDatabase(await settings(flags)),
  functions: async (flags) => (await import("./functions.ts")).checkFunctions(await settings(flags)),
};

function lineOf({ subject, status, found, remedy }: Checkup): string {
  return plain(`  ${status.padEnd(9)}${subject}: ${found}${remedy ? `\n${" ".repeat(11)}${remedy}` : ""}`);
}

export async function doctor(flags: DoctorFlags): Promise<void> {
  const checks: (Checkup & { part: DoctorPart })[] = [];
  for (const part of DOCTOR_PARTS.filter((each) => flags.only?.includes(each) ?? true)) {
    const found = await CHECKS[part](flags).catch((error: unknown) => [
      failed(part, messageOf(error), error instanceof DomainError ? undefined : "Reinstall volgraph."),
    ]);
    checks.push(...found.map((checkup) => ({ part, ...checkup })));
    if (!flags.json) console.log([part, ...found.map(lineOf)].join("\n"));
  }
  const failures = checks.filter(({ status }) => status === "failed").map(({ subject }) => subject);
  if (flags.json) console.log(JSON.stringify({ ok: failures.length === 0, checks }, null, 2));
  if (failures.length > 0) throw new DomainError("CHECKS_FAILED", `Failed: ${failures.join(", ")}.`);
}
