import { createHash } from "node:crypto";
import { constants } from "node:fs";
import { chmod, copyFile, mkdir, mkdtemp, readdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { z } from "zod";
import { type Day, parseDay } from "../../domain/calendar/day.ts";
import { DomainError } from "../../domain/errors.ts";
import { choicesOf } from "../../domain/forecasting/settings.ts";
import {
  ARCHITECTURES,
  CHECKPOINT_ORIGINS,
  type CheckpointInfo,
  checkCheckpointName,
  isCheckpointName,
  missingCheckpoint,
  VARIANCE_SERIES,
} from "../../domain/neural/checkpoint.ts";
import type { Checkpoints, NamedCheckpoint } from "../../models/timesfm/checkpoint.ts";
import { writeConfig } from "../../models/timesfm/config.ts";
import { parameterCount } from "../../models/timesfm/layout.ts";
import { type CheckpointFolder, CONFIG_FILE, openFolder, sha256Of, WEIGHTS_FILE } from "./folder.ts";

export type Provenance = Pick<CheckpointInfo, "origin" | "label" | "cutOff" | "series">;

const MANIFEST_FILE = "checkpoint.json";
/** Holds the identity that each name has ever had. No checkpoint's name starts with a dot. */
const NAMES_FOLDER = ".names";
const DRAFT_PREFIX = ".draft-";
const DRAFT_LIFE_MS = 24 * 3_600_000;
const MAX_LABEL = 300;

const manifestSchema = z.object({
  architecture: z.enum(ARCHITECTURES),
  parameters: z.number(),
  bytes: z.number(),
  sha256: z.string(),
  identity: z.string(),
  origin: z.enum(CHECKPOINT_ORIGINS),
  label: z.string(),
  cutOff: z.number().int().nullable(),
  series: z.enum(choicesOf(VARIANCE_SERIES)).optional(),
});

function identityOf(sha256: string, { config }: CheckpointFolder): string {
  const settings = Object.entries(writeConfig(config)).sort(([a], [b]) => (a < b ? -1 : 1));
  return createHash("sha256")
    .update(JSON.stringify([sha256, settings]))
    .digest("hex");
}

/** What a file says of itself, which travels with it from one machine to another. */
export function provenanceOf({ metadata }: CheckpointFolder, source: string, cutOff: Day | null = null): Provenance {
  if (metadata.origin === "LOCALLY_TRAINED" && metadata.label && metadata.cutOff) {
    const own = parseDay(metadata.cutOff);
    const series = choicesOf(VARIANCE_SERIES).find((choice) => choice === metadata.series);
    const label = metadata.label.slice(0, MAX_LABEL);
    return { origin: metadata.origin, label, cutOff: Math.max(own, cutOff ?? own), ...(series && { series }) };
  }
  const note = metadata.note ? `, whose file says "${metadata.note.slice(0, MAX_LABEL)}"` : "";
  return { origin: "UNKNOWN", label: `${source}${note}`, cutOff };
}

/**
 * The checkpoints installed in a directory, each in a folder of its name. Stored results are reused by request,
 * and a request holds only the name, so a name keeps its weights for good, even after they are removed.
 */
export class CheckpointStore implements Checkpoints {
  readonly directory: string;
  /** By name, the key of the files when they were last found to match their manifest. */
  readonly #verified = new Map<string, string>();

  constructor(directory: string) {
    this.directory = resolve(directory);
  }

  /** Reads the manifests only, so it is cheap. */
  async list(): Promise<CheckpointInfo[]> {
    const names = (await readdir(this.directory).catch(() => [])).filter(isCheckpointName).sort();
    return (await Promise.all(names.map((name) => this.find(name)))).filter((info) => info !== null);
  }

  async find(name: string): Promise<CheckpointInfo | null> {
    const manifest = join(this.#folder(name), MANIFEST_FILE);
    try {
      return { name, ...manifestSchema.parse(JSON.parse(await readFile(manifest, "utf8"))) };
    } catch {
      return null;
    }
  }

  /** Hashes the weights on first use, and again whenever the file has been touched. */
  async open(name: string): Promise<NamedCheckpoint> {
    const info = await this.#require(name);
    const folder = await openFolder(this.#folder(name));
    const seen = `${folder.key} ${info.identity}`;
    if (this.#verified.get(name) !== seen && identityOf(await sha256Of(folder.file), folder) !== info.identity) {
      throw new DomainError(
        "CHECKPOINT_CHANGED",
        `The files of the checkpoint ${name} have changed since it was installed. Run \`volgraph checkpoint remove ` +
          `${name}\` and install the original again; other weights need another name.`,
      );
    }
    this.#verified.set(name, seen);
    return { ...folder, info };
  }

  /** Copies the checkpoint in a folder. */
  async add(name: string, source: string, cutOff: Day | null = null): Promise<CheckpointInfo> {
    checkCheckpointName(name);
    const provenance = provenanceOf(await openFolder(source), "weights added from a folder", cutOff);
    const copy = async (draft: string) => {
      for (const file of [CONFIG_FILE, WEIGHTS_FILE]) {
        await copyFile(join(source, file), join(draft, file), constants.COPYFILE_FICLONE);
      }
    };
    return this.install(name, copy, () => provenance);
  }

  /** `fill` puts the two files in a draft folder, which takes the name only when it is whole and checked. */
  async install(
    name: string,
    fill: (draft: string) => Promise<void>,
    describe: (folder: CheckpointFolder) => Provenance,
  ): Promise<CheckpointInfo> {
    const target = this.#folder(name);
    await mkdir(join(this.directory, NAMES_FOLDER), { recursive: true });
    await this.#sweepDrafts();
    const draft = await mkdtemp(join(this.directory, DRAFT_PREFIX));
    try {
      await fill(draft);
      const folder = await openFolder(draft);
      const sha256 = await sha256Of(folder.file);
      const manifest: z.infer<typeof manifestSchema> = {
        architecture: folder.config.architecture,
        parameters: parameterCount(folder.config),
        bytes: folder.bytes,
        sha256,
        identity: identityOf(sha256, folder),
        ...describe(folder),
      };
      const installed = await this.find(name);
      if (installed && installed.identity !== manifest.identity) throw nameTaken(name);
      await this.#reserve(name, manifest.identity);
      if (installed && manifest.cutOff !== null && manifest.cutOff !== installed.cutOff) {
        const message = `${name} is installed with another cut-off. Remove it first; stored results keep their notices.`;
        throw new DomainError("CHECKPOINT_NAME_TAKEN", message);
      }
      if (installed) return installed;
      await writeFile(join(draft, MANIFEST_FILE), `${JSON.stringify(manifest, null, 2)}\n`);
      // A temporary folder is private, but the runner may be another user.
      await chmod(draft, 0o755);
      await rename(draft, target).catch(async (error: NodeJS.ErrnoException) => {
        if (!["ENOTEMPTY", "EEXIST", "ENOTDIR"].includes(error.code ?? "")) throw error;
        if ((await this.find(name))?.identity === manifest.identity) return;
        throw new DomainError("CHECKPOINT_NAME_TAKEN", `${target} is in the way. Move it, or choose another name.`);
      });
      return { name, ...manifest };
    } finally {
      await rm(draft, { recursive: true, force: true });
    }
  }

  /** Refuses a name that has had weights, before the work of making new ones. */
  async checkUnused(name: string): Promise<void> {
    if ((await this.find(name)) || (await this.#identityOnRecord(name)) !== null) throw nameTaken(name);
  }

  async remove(name: string): Promise<CheckpointInfo> {
    const info = await this.#require(name);
    await rm(this.#folder(name), { recursive: true });
    return info;
  }

  #folder(name: string): string {
    return join(this.directory, checkCheckpointName(name));
  }

  async #require(name: string): Promise<CheckpointInfo> {
    const info = await this.find(name);
    if (info) return info;
    const installed = await this.list();
    throw missingCheckpoint(
      name,
      installed.map((other) => other.name),
    );
  }

  /** An installation that was killed leaves its draft, which may be gigabytes. */
  async #sweepDrafts(): Promise<void> {
    for (const entry of (await readdir(this.directory)).filter((name) => name.startsWith(DRAFT_PREFIX))) {
      const draft = join(this.directory, entry);
      const made = (await stat(draft).catch(() => null))?.mtimeMs ?? Infinity;
      if (made < Date.now() - DRAFT_LIFE_MS) await rm(draft, { recursive: true, force: true });
    }
  }

  #identityOnRecord(name: string): Promise<string | null> {
    return readFile(join(this.directory, NAMES_FOLDER, name), "utf8").catch(() => null);
  }

  async #reserve(name: string, identity: string): Promise<void> {
    try {
      await writeFile(join(this.directory, NAMES_FOLDER, name), identity, { flag: "wx" });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
      if ((await this.#identityOnRecord(name)) !== identity) throw nameTaken(name);
    }
  }
}

export function nameTaken(name: string): DomainError {
  return new DomainError(
    "CHECKPOINT_NAME_TAKEN",
    `The name ${name} belongs to other weights, and stored models and backtests refer to them by it. ` +
      "Choose another name.",
  );
}
