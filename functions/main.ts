// The functions as a child of `volgraph`. The parent writes one line of settings to standard input, and keeps it
// open: its end means that the parent has gone.
import { createHandler } from "./host.ts";

const input = Deno.stdin.readable.pipeThrough(new TextDecoderStream()).getReader();
const { value } = await input.read();
if (!value) Deno.exit(0);
const { secret, workers, hostname, port } = JSON.parse(value);

// Ctrl-C reaches the whole process group, but it is the parent that decides when the work has drained.
Deno.addSignalListener("SIGINT", () => {});
Deno.serve({ hostname, port, onListen: (address) => console.log(address.port) }, createHandler(secret, workers));
while (!(await input.read()).done);
Deno.exit(0);
