// Kills volgraph's processes at random under mixed work, then checks that nothing accepted was lost or doubled.
// npm run soak -- [--kills 200] [--seed 1] [--store embedded|postgres]
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { Random } from "../../domain/numerics/random.ts";
import { alertWork } from "./alerts.ts";
import { type Deployment, deploy, ENGINES, type Engine } from "./deployment.ts";
import { importWork } from "./imports.ts";
import { jobWork } from "./jobs.ts";
import { Caller, type Work } from "./work.ts";

/** Every kind of work that must survive. Each keeps its own record of what was accepted. */
const WORKS: readonly ((caller: Caller, deployment: Deployment) => Promise<Work>)[] = [importWork, jobWork, alertWork];

const { values } = parseArgs({
  options: {
    kills: { type: "string", default: "200" },
    seed: { type: "string", default: "1" },
    store: { type: "string" },
  },
});
const engines = ENGINES.filter((engine) => engine === (values.store ?? engine));
const [kills, seed] = [Number(values.kills), Number(values.seed)];
if (engines.length === 0 || !Number.isInteger(kills) || kills < 1 || !Number.isInteger(seed)) {
  console.error(`Give whole numbers for --kills and --seed, and for --store one of ${ENGINES.join(", ")}.`);
  process.exit(2);
}

/** The seed settles who is killed and after how long. What each kill interrupts depends on the machine too. */
async function killAtRandom(
  { victims }: Deployment,
  count: number,
  random: Random,
  workGoesOn: () => Promise<void>,
): Promise<Map<string, number>> {
  const tally = new Map<string, number>();
  for (let kill = 1; kill <= count; kill++) {
    await sleep(200 + random.integer(1_800));
    const victim = victims[random.integer(victims.length)];
    await victim.killAndRestart();
    tally.set(victim.name, (tally.get(victim.name) ?? 0) + 1);
    if (kill % 10 === 0) console.log(`  ${kill} of ${count} kills`);
    // Now and then the next kill comes while this victim is still recovering.
    if (random.uniform() > 0.15) await victim.ready().then(workGoesOn);
  }
  await Promise.all(victims.map((victim) => victim.ready()));
  return tally;
}

async function soak(engine: Engine, count: number, stream: number): Promise<string[]> {
  console.log(`${engine}: ${count} kills, seed ${seed}`);
  const deployment = await deploy(engine);
  let isOver = false;
  try {
    const works: Work[] = [];
    for (const [i, begin] of WORKS.entries()) {
      works.push(await begin(new Caller(deployment.clients, new Random(seed, stream + 1 + i)), deployment));
    }
    const stepped = new Set<Work>();
    const working = works.map(async (work) => {
      for (; !isOver; await sleep(work.pauseMs)) await work.step().then(() => stepped.add(work));
    });
    // Each kind of work gets a step further between kills, so that a slow machine is tried as much as a fast one.
    const workGoesOn = async () => {
      for (stepped.clear(); !isOver && stepped.size < works.length; ) await sleep(100);
    };
    const killing = killAtRandom(deployment, count, new Random(seed, stream), workGoesOn).finally(() => {
      isOver = true;
    });
    const [tally] = await Promise.all([killing, ...working]);
    console.log(`  killed: ${[...tally].map(([name, times]) => `${name} ${times}`).join(", ")}`);
    const faults: string[] = [];
    for (const work of works) {
      const verdict = await work.check();
      console.log(`  ${verdict.summary}`);
      faults.push(...verdict.faults);
    }
    return [...faults, ...deployment.faults].map((fault) => `${engine}: ${fault}`);
  } finally {
    isOver = true;
    await deployment.dispose();
  }
}

const faults: string[] = [];
for (const [i, engine] of engines.entries()) {
  const share = Math.floor((kills + engines.length - 1 - i) / engines.length);
  faults.push(...(await soak(engine, share, 100 * ENGINES.indexOf(engine))));
}
console.log(faults.length === 0 ? `${kills} kills: nothing was lost or doubled.` : `FAULTS\n${faults.join("\n")}`);
process.exit(faults.length === 0 ? 0 : 1);
