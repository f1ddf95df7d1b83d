import { constants } from "node:fs";
import { mkdir, open, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { DomainError } from "../../domain/errors.ts";
import { type CheckpointInfo, PUBLISHED_CHECKPOINTS } from "../../domain/neural/checkpoint.ts";
import { readConfig } from "../../models/timesfm/config.ts";
import { parameterCount } from "../../models/timesfm/layout.ts";
import { CONFIG_FILE, MAX_CONFIG_BYTES, parseConfigFile, sha256Of, WEIGHTS_FILE } from "./folder.ts";
import { type CheckpointStore, nameTaken, provenanceOf } from "./store.ts";

// Downloads from the Hugging Face hub, or a mirror of it. The hub serves a file at REPOSITORY/resolve/REVISION/FILE.
// For a large file it redirects to storage, and the redirect's headers give the size and the SHA-256.

export interface PullOptions {
  /** The hub's address. */
  readonly endpoint: string;
  /** A published checkpoint's name, or a repository as OWNER/NAME. */
  readonly source: string;
  readonly name?: string;
  readonly revision?: string;
  /** The weights must have this SHA-256, whatever the hub says. */
  readonly sha256?: string;
  /** Sent to the hub alone, never to where it redirects. */
  readonly token?: string;
  /** How long the hub may send nothing. */
  readonly stallMs?: number;
  readonly onProgress?: (bytes: number, total: number) => void;
}

/** Attempts in a row that may bring nothing new. */
const MAX_IDLE_ATTEMPTS = 3;
const MAX_REDIRECTS = 5;
const SHA256 = /^[0-9a-f]{64}$/;

function hubError(message: string): DomainError {
  return new DomainError("DOWNLOAD_FAILED", message);
}

class Hub {
  readonly origin: string;
  readonly #base: string;
  readonly #repository: string;
  readonly #token?: string;
  readonly #stallMs: number;
  #revision: string;

  constructor(repository: string, { endpoint, revision = "main", token, stallMs = 30_000 }: PullOptions) {
    const url = /^https?:\/\//.test(endpoint) && URL.canParse(endpoint) ? new URL(endpoint) : null;
    if (!url) throw new DomainError("BAD_ADDRESS", "The hub's address must start with http:// or https://.");
    this.origin = url.origin;
    this.#base = `${url.origin}${url.pathname.replace(/\/+$/, "")}`;
    this.#repository = repository;
    this.#revision = revision;
    this.#token = token;
    this.#stallMs = stallMs;
  }

  /** The size and checksum of the weights. Later requests go to the same commit, even if the branch moves on. */
  async describeWeights(): Promise<{ bytes: number; sha256: string | null }> {
    const isDescribed = ({ headers }: Response) => headers.has("x-linked-etag") && headers.has("x-linked-size");
    const signal = AbortSignal.timeout(this.#stallMs);
    const { headers } = await this.#request(WEIGHTS_FILE, { method: "HEAD", signal }, isDescribed);
    const tag = (headers.get("x-linked-etag") ?? headers.get("etag") ?? "").replace(/^W\/|"/g, "").toLowerCase();
    const bytes = Number(headers.get("x-linked-size") ?? headers.get("content-length"));
    if (!Number.isSafeInteger(bytes) || bytes <= 0) throw hubError(`${this.origin} gives no size for ${WEIGHTS_FILE}.`);
    this.#revision = headers.get("x-repo-commit") ?? this.#revision;
    return { bytes, sha256: SHA256.test(tag) ? tag : null };
  }

  /** Gives `write` each chunk with its position. A server may ignore `from`, and start again at 0. */
  async read(file: string, from: number, write: (chunk: Uint8Array, position: number) => unknown): Promise<void> {
    const stall = new AbortController();
    const timer = setTimeout(() => stall.abort(), this.#stallMs);
    try {
      const headers: Record<string, string> = from > 0 ? { range: `bytes=${from}-` } : {};
      const response = await this.#request(file, { headers, signal: stall.signal });
      const start = /^bytes (\d+)-/.exec(response.headers.get("content-range") ?? "");
      let position = response.status === 206 ? Number(start?.[1] ?? from) : 0;
      if (position > from) throw hubError(`${this.origin} sent another part of ${file} than was asked for.`);
      const reader = response.body?.getReader();
      while (reader) {
        const { value } = await reader.read().catch(() => {
          throw hubError(`The download of ${file} from ${this.origin} broke off.`);
        });
        if (!value) return;
        await write(value, position);
        position += value.length;
        timer.refresh();
      }
    } finally {
      clearTimeout(timer);
      stall.abort();
    }
  }

  async #request(
    file: string,
    init: { method?: string; headers?: Record<string, string>; signal: AbortSignal },
    isEnough = (_: Response) => false,
  ): Promise<Response> {
    let url = new URL(`${this.#base}/${this.#repository}/resolve/${encodeURIComponent(this.#revision)}/${file}`);
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const headers: Record<string, string> = { ...init.headers, "accept-encoding": "identity" };
      if (this.#token && url.origin === this.origin) headers.authorization = `Bearer ${this.#token}`;
      const response = await fetch(url, { ...init, headers, redirect: "manual" }).catch(() => {
        throw hubError(`${url.origin} does not answer. Offline, install a copy with \`volgraph checkpoint add\`.`);
      });
      const { status } = response;
      if (response.ok || (status < 400 && isEnough(response))) return response;
      await response.body?.cancel();
      const location = response.headers.get("location");
      if (status >= 400 || !location || !URL.canParse(location, url)) throw this.#refusal(file, status);
      url = new URL(location, url);
    }
    throw hubError(`${this.origin} redirects ${file} more than ${MAX_REDIRECTS} times.`);
  }

  #refusal(file: string, status: number): DomainError {
    const what = `${file} of ${this.#repository} at revision ${this.#revision}`;
    if (status === 404) return new DomainError("NO_SUCH_CHECKPOINT", `${this.origin} has no ${what}.`);
    if (status !== 401 && status !== 403) return hubError(`${this.origin} answers with status ${status} for ${what}.`);
    const message = `${this.origin} refuses ${what}. Check the name; for a private repository, set HF_TOKEN.`;
    return new DomainError("HUB_REFUSED", message);
  }
}

async function readConfigText(hub: Hub): Promise<string> {
  const chunks: Uint8Array[] = [];
  await hub.read(CONFIG_FILE, 0, (chunk, position) => {
    if (position + chunk.length > MAX_CONFIG_BYTES) throw hubError(`The hub's ${CONFIG_FILE} is too large to be one.`);
    chunks.push(chunk);
  });
  return Buffer.concat(chunks).toString("utf8");
}

/** Completes `part`, which an earlier attempt or run may have begun. */
async function download(hub: Hub, part: string, bytes: number, onProgress: PullOptions["onProgress"]): Promise<void> {
  await mkdir(dirname(part), { recursive: true });
  // Written by position, not appended, so that two downloads of the same file cannot spoil each other.
  const handle = await open(part, constants.O_WRONLY | constants.O_CREAT);
  try {
    let idle = 0;
    for (let held = (await stat(part)).size; held < bytes; ) {
      const before = held;
      let fault = `${hub.origin} sent less than the whole of ${WEIGHTS_FILE}.`;
      onProgress?.(held, bytes);
      try {
        await hub.read(WEIGHTS_FILE, held, async (chunk, position) => {
          const end = position + chunk.length;
          if (end > bytes)
            throw new DomainError("BAD_CHECKSUM", `${hub.origin} sent more than the ${bytes} bytes due.`);
          await handle.write(chunk, 0, chunk.length, position);
          held = Math.max(held, end);
          onProgress?.(end, bytes);
        });
      } catch (error) {
        if (!(error instanceof DomainError) || error.reason !== "DOWNLOAD_FAILED") throw error;
        fault = error.message;
      }
      idle = held > before ? 0 : idle + 1;
      if (idle === MAX_IDLE_ATTEMPTS) {
        throw hubError(`${fault} ${held} of ${bytes} bytes are kept: run the command again to resume.`);
      }
      await sleep(200 * idle ** 2);
    }
  } finally {
    await handle.close();
  }
}

/** Downloads and installs a checkpoint. One that is already installed is not downloaded again. */
export async function pullCheckpoint(store: CheckpointStore, options: PullOptions): Promise<CheckpointInfo> {
  const { source } = options;
  const published = PUBLISHED_CHECKPOINTS.find(({ name, repository }) => source === name || source === repository);
  const repository = published?.repository ?? source;
  if (!/^\w[\w.-]{0,95}\/\w[\w.-]{0,95}$/.test(repository)) {
    const known = PUBLISHED_CHECKPOINTS.map(({ name }) => name).join(", ");
    const message = `Cannot pull ${JSON.stringify(source.slice(0, 80))}. Give ${known}, or a repository as OWNER/NAME.`;
    throw new DomainError("BAD_CHECKPOINT_NAME", message);
  }
  const wanted = options.sha256?.toLowerCase();
  if (wanted !== undefined && !SHA256.test(wanted)) {
    throw new DomainError("BAD_CHECKSUM", "A SHA-256 checksum is 64 hexadecimal digits.");
  }
  const name = options.name ?? published?.name ?? repository.split("/")[1];
  const installed = await store.find(name);

  const hub = new Hub(repository, options);
  const offered = await hub.describeWeights();
  const sha256 = wanted ?? offered.sha256;
  if (!sha256) throw new DomainError("BAD_CHECKSUM", `${hub.origin} gives no SHA-256. Give it with --sha256.`);
  if (offered.sha256 && offered.sha256 !== sha256) {
    throw new DomainError(
      "BAD_CHECKSUM",
      `${hub.origin} offers weights with SHA-256 ${offered.sha256}, not ${sha256}.`,
    );
  }
  if (installed?.sha256 === sha256) return installed;
  if (installed) throw nameTaken(name);

  // Checked first, so that a model of another kind is refused before its gigabytes are fetched.
  const configText = await readConfigText(hub);
  readConfig(parseConfigFile(configText));

  const part = join(store.directory, ".downloads", `${sha256}.part`);
  await download(hub, part, offered.bytes, options.onProgress);
  const received = await sha256Of(part);
  if (received !== sha256) {
    await rm(part);
    const message = `The download has SHA-256 ${received}, not ${sha256}, and was discarded. Run the command again.`;
    throw new DomainError("BAD_CHECKSUM", message, "UNAVAILABLE");
  }
  const place = `${new URL(hub.origin).host}/${repository}`;
  return store.install(
    name,
    async (draft) => {
      await writeFile(join(draft, CONFIG_FILE), configText);
      await rename(part, join(draft, WEIGHTS_FILE));
    },
    (folder) =>
      published?.parameters === parameterCount(folder.config)
        ? { origin: "PUBLISHED", label: `pretrained by Google, from ${place}`, cutOff: published.released }
        : provenanceOf(folder, `weights downloaded from ${place}`),
  );
}
