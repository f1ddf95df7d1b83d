// Preloaded into a runner's processes. A training worker goes past no epoch as late as the one in VOLGRAPH_TEST_HOLD.
const { readFileSync } = require("node:fs");
const { setTimeout: sleep } = require("node:timers/promises");

const send = process.send?.bind(process);

async function passed(epoch) {
  while (epoch >= Number(readFileSync(process.env.VOLGRAPH_TEST_HOLD, "utf8"))) await sleep(50);
}

if (send) process.send = (message, sent) => send(message, () => passed(message.epoch?.epoch).then(sent));
