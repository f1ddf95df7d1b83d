// The process of one part of the neural study. Its argument is a `PartRequest` as JSON.
import { mkdtemp, rename, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { serialize } from "node:v8";
import { chooseEngine } from "../../gpu-runner/engines/choose.ts";
import type { Entry } from "../pooled-tables.ts";
import { walk } from "../pooled-walk.ts";
import { PARTS, studyData } from "./parts.ts";

export interface PartRequest {
  readonly name: string;
  readonly seed: number;
  readonly dataDir: string;
  readonly quick: boolean;
  /** Gets the `PartOutcome`, whole or not at all. */
  readonly file: string;
}

export interface PartOutcome {
  readonly entries: readonly Entry[];
  /** Of the processor: on the panel, and then on all the series. */
  readonly seconds: { readonly training: number; readonly walking: number };
}

const used = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;

const { name, seed, dataDir, quick, file }: PartRequest = JSON.parse(process.argv[2]);
const checkpointDir = await mkdtemp(join(tmpdir(), "volgraph-study-"));
try {
  const data = await studyData(dataDir, quick);
  const engine = await chooseEngine({ engine: "cpu", threads: 1 });
  const started = used();
  const candidates = await PARTS[name].candidates({ ...data, engine, checkpointDir, seed, quick });
  const trained = used();
  const entries: Entry[] = [];
  for (const candidate of candidates) {
    const walks = [];
    for (const { history } of data.scored) walks.push(await walk(candidate, history, data.from));
    entries.push({ label: candidate.label, walks });
  }
  const outcome: PartOutcome = { entries, seconds: { training: trained - started, walking: used() - trained } };
  await writeFile(`${file}.part`, serialize(outcome));
  await rename(`${file}.part`, file);
} finally {
  await rm(checkpointDir, { recursive: true });
}
