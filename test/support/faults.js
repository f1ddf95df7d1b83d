// Loaded into a server with `--import`. The files in the folder VOLGRAPH_TEST_FAULTS say what its machine answers.
import dns from "node:dns";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";

const path = (name) => join(process.env.VOLGRAPH_TEST_FAULTS, name);
const { statfsSync, writeSync } = fs;
const { lookup } = dns;

// `free` holds the bytes that every disk has left.
fs.statfsSync = (...args) =>
  fs.existsSync(path("free"))
    ? { ...statfsSync(...args), bsize: 1, bavail: Number(fs.readFileSync(path("free"), "utf8")) }
    : statfsSync(...args);

// While `broken` exists, a write at a position in a file fails, as all of a database's are.
fs.writeSync = (...args) => {
  if (typeof args[4] !== "number" || !fs.existsSync(path("broken"))) return writeSync(...args);
  throw Object.assign(new Error("No space left on device"), { code: "ENOSPC" });
};

// `ahead` holds the days by which the clock is fast. The embedded database reads it too.
const { now } = Date;
const daysAhead = fs.existsSync(path("ahead")) ? Number(fs.readFileSync(path("ahead"), "utf8")) : 0;
if (daysAhead) Date.now = () => now() + daysAhead * 86_400_000;

// The name db.test is loopback, and unknown while `unresolved` exists. No resolver is ever asked for it.
dns.lookup = (host, ...rest) => {
  if (host !== "db.test") return lookup(host, ...rest);
  if (!fs.existsSync(path("unresolved"))) return lookup("127.0.0.1", ...rest);
  const code = fs.readFileSync(path("unresolved"), "utf8");
  process.nextTick(
    rest.at(-1),
    Object.assign(new Error(`getaddrinfo ${code} ${host}`), { code, syscall: "getaddrinfo" }),
  );
};

syncBuiltinESMExports();
