import { execFileSync } from "node:child_process";
import { chmodSync, renameSync, rmSync, statfsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT, temporaryDirectory } from "../../scripts/processes.ts";

/** Switches for the faults of `faults.js`, in a server that is started with `env`. */
export function faultyMachine() {
  const folder = temporaryDirectory();
  const preload = pathToFileURL(join(ROOT, "test/support/faults.js"));
  return {
    env: { NODE_OPTIONS: `--import=${preload}`, VOLGRAPH_TEST_FAULTS: folder },
    set(name, value = "") {
      writeFileSync(join(folder, "draft"), String(value));
      renameSync(join(folder, "draft"), join(folder, name));
    },
    clear: (name) => rmSync(join(folder, name), { force: true }),
    dispose: () => rmSync(folder, { recursive: true }),
  };
}

/** A real disk of a few megabytes, in memory. Mounting it takes Linux and root. */
export function smallDisk(mebibytes) {
  const folder = temporaryDirectory();
  const filler = join(folder, "filler");
  execFileSync("mount", ["-t", "tmpfs", "-o", `size=${mebibytes}m`, "tmpfs", folder]);
  chmodSync(folder, 0o755);
  const empty = () => rmSync(filler, { force: true });
  return {
    folder,
    empty,
    leave(bytes) {
      const { bavail, bsize } = statfsSync(folder);
      try {
        writeFileSync(filler, Buffer.alloc(Math.max(bavail * bsize - bytes, 0)), { flag: "a" });
      } catch (error) {
        if (error.code !== "ENOSPC") throw error;
      }
    },
    dispose() {
      execFileSync("umount", [folder]);
      rmSync(folder, { recursive: true });
    },
  };
}
