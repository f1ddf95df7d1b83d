// `volgraph risk` without the other commands. It is bundled into one file, which bin/volgraph.js runs from compiled code.
import { addRiskCommands } from "./commands/risk.ts";
import { programOf } from "./root.ts";
import { run } from "./run.ts";

export const finished = run(programOf({ "Without a server:": [addRiskCommands] }));
