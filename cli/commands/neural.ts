import { writeFile } from "node:fs/promises";
import type { Command } from "commander";
import { DomainError } from "../../domain/errors.ts";
import { Client } from "../client.ts";
import { type ClientFlags, clientCommand, examples } from "../options.ts";
import { print } from "../output.ts";

async function saveOnnx(id: string, file: string, flags: ClientFlags): Promise<void> {
  const bytes = await new Client(flags).download(`/models/${encodeURIComponent(id)}.onnx`);
  await writeFile(file, bytes).catch(({ code }: NodeJS.ErrnoException) => {
    throw new DomainError("UNWRITABLE_FILE", `Cannot write ${file} (${code}). Name a file in a folder that exists.`);
  });
  print(flags, {
    json: { file, bytes: bytes.length },
    rows: [
      ["file", "bytes"],
      [file, bytes.length],
    ],
    text: `Wrote ${file} (${bytes.length} bytes).`,
  });
}

export function addNeuralCommands(program: Command): void {
  clientCommand(program, "onnx")
    .description("save a trained neural network as an ONNX file, which forecasts from raw returns without volgraph")
    .argument("<id>", "the id of a fitted model")
    .argument("<file>", "the file to write")
    .addHelpText("after", examples("volgraph fit SPX --model recurrent", "volgraph onnx ID garch-gru.onnx"))
    .action(saveOnnx);
}
