import { createProgram } from "./program.ts";
import { run } from "./run.ts";

export const finished = run(createProgram());
