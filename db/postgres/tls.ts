import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type { ConnectionOptions } from "node:tls";
import pg from "pg";
import { DomainError } from "../../domain/errors.ts";

// `pg` takes every `sslmode` but `disable` for `verify-full`, and never falls back. This follows libpq instead, so that
// a URL that works in psql works here: https://www.postgresql.org/docs/current/libpq-ssl.html

export interface Way {
  readonly connectionString: string;
  readonly ssl?: ConnectionOptions | false;
}

const MODES = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full"];
/** The settings that name files, each with the file in ~/.postgresql that stands in for it. */
const FILES = { sslrootcert: "root.crt", sslcrl: "root.crl", sslcert: "postgresql.crt", sslkey: "postgresql.key" };
const SETTINGS = ["sslmode", "sslpassword", "uselibpqcompat", ...Object.keys(FILES)];

function readFile(name: keyof typeof FILES, given: string | undefined): string | undefined {
  const path = given ?? join(homedir(), ".postgresql", FILES[name]);
  if (given === undefined && !existsSync(path)) return undefined;
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new DomainError("BAD_CONFIG", `The file that ${name} names cannot be read (${code}).`);
  }
}

function tlsOptions(mode: string, setting: (name: string) => string | undefined): ConnectionOptions {
  const file = (name: keyof typeof FILES) => readFile(name, setting(name));
  const identity = { cert: file("sslcert"), key: file("sslkey"), passphrase: setting("sslpassword") };
  const ca = setting("sslrootcert") === "system" ? undefined : file("sslrootcert");
  // Where libpq would ask for a root certificate, the public ones serve. They vouch for anybody, so the name must match.
  if (!ca) return { ...identity, rejectUnauthorized: mode.startsWith("verify") };
  const anyName = mode === "verify-full" ? {} : { checkServerIdentity: () => undefined };
  return { ...identity, ca, crl: file("sslcrl"), rejectUnauthorized: true, ...anyName };
}

/** The ways to connect that a URL allows, in the order in which to try them. */
export function waysToConnect(url: string, environment: NodeJS.ProcessEnv = process.env): Way[] {
  const [address, query = ""] = url.split(/\?(.*)/s);
  const given = new URLSearchParams(query.replaceAll("+", "%2B"));
  const setting = (name: string) => given.get(name) || environment[`PG${name.toUpperCase()}`] || undefined;
  const trustsSystem = setting("sslrootcert") === "system";
  const mode = setting("sslmode") ?? (trustsSystem ? "verify-full" : "prefer");
  // These two spellings are `pg`'s own, and keep its meaning.
  if (mode === "no-verify" || (given.has("ssl") && !given.has("sslmode"))) return [{ connectionString: url }];
  if (!MODES.includes(mode)) throw new DomainError("BAD_CONFIG", `sslmode must be one of ${MODES.join(", ")}.`);
  if (trustsSystem && mode !== "verify-full") {
    throw new DomainError("BAD_CONFIG", "With sslrootcert=system, sslmode must be verify-full.");
  }

  const others = query.split("&").filter((pair) => pair && !["ssl", ...SETTINGS].includes(pair.split("=")[0]));
  const connectionString = others.length > 0 ? `${address}?${others.join("&")}` : address;
  const plain = { connectionString, ssl: false } as const;
  const isSocket = new pg.Client({ connectionString }).host.startsWith("/");
  if (mode === "disable" || isSocket) return [plain];
  const encrypted = { connectionString, ssl: tlsOptions(mode, setting) };
  if (mode === "allow") return [plain, encrypted];
  return mode === "prefer" ? [encrypted, plain] : [encrypted];
}
