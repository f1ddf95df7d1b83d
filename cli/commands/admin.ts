import { Option } from "commander";
import type { AdminFlags } from "../admin.ts";
import type { Command } from "../command.ts";
import { numberValue } from "../options.ts";

const admin = () => import("../admin.ts");

function storeCommand(parent: Command, usage: string): Command {
  return parent
    .command(usage)
    .option("--data-dir <dir>", "the embedded database, unless DATABASE_URL is set (default: .volgraph)")
    .option("--json", "print JSON");
}

/** Works on the store itself, or with --api through a running server, which holds the embedded store's lock. */
function adminCommand(parent: Command, usage: string): Command {
  return storeCommand(parent, usage)
    .addOption(new Option("--api <url>", "go through this running API instead").conflicts("dataDir"))
    .addOption(new Option("--key <key>", "an admin key for --api").env("VOLGRAPH_KEY"));
}

export function addAdminCommands(program: Command): void {
  const keys = program
    .command("keys")
    .description("make, list and revoke API keys")
    .examples("volgraph keys create dashboard --scope read", "volgraph keys list --api http://127.0.0.1:4000");
  adminCommand(keys, "create <name>")
    .description("make a key and print it, this once; from then on every request needs one")
    .addOption(new Option("--scope <scope>", "what it may do").choices(["read", "write", "admin"]).default("write"))
    .examples("volgraph keys create operations --scope admin")
    .action(async (name: string, flags) => (await admin()).createKeyCommand(name, flags));
  adminCommand(keys, "list")
    .description("list the keys")
    .examples("volgraph keys list")
    .action(async (flags: AdminFlags) => (await admin()).listKeysCommand(flags));
  adminCommand(keys, "revoke <id>")
    .description("end a key's access")
    .examples("volgraph keys revoke 0b9c6f0e-52d1-4c0b-9d53-1f4f0a6f8a11")
    .action(async (id: string, flags: AdminFlags) => (await admin()).revokeKeyCommand(id, flags));

  adminCommand(program, "backup <file>")
    .description("write the whole store to one file")
    .examples("volgraph backup today.gz", "volgraph backup today.gz --api http://127.0.0.1:4000")
    .action(async (file: string, flags: AdminFlags) => (await admin()).backupCommand(file, flags));
  storeCommand(program, "restore <file>")
    .description("fill an empty store, embedded or PostgreSQL, from a backup")
    .examples("volgraph restore today.gz --data-dir restored", "DATABASE_URL=postgres://... volgraph restore today.gz")
    .action(async (file: string, flags: AdminFlags) => (await admin()).restoreCommand(file, flags));
  adminCommand(program, "prune")
    .description("delete old jobs, and on request old results and revisions")
    .requiredOption("--older-than-days <days>", "only what is older than this", numberValue)
    .option("--results", "also results without a title that nothing newer uses")
    .option("--revisions", "also superseded revisions that no result uses")
    .examples("volgraph prune --older-than-days 90 --results")
    .action(async (flags) => (await admin()).pruneCommand(flags));
}
