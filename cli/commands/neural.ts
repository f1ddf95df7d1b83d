import { writeFile } from "node:fs/promises";
import { Client } from "../client.ts";
import type { Command } from "../command.ts";
import { cannotWrite } from "../files.ts";
import { type ClientFlags, clientCommand } from "../options.ts";
import { fieldRows, print } from "../output.ts";
import { findCheckpoint } from "./panel.ts";

async function saveOnnx(name: string, file: string, flags: ClientFlags): Promise<void> {
  const client = new Client(flags);
  const id = (await findCheckpoint(client, name))?.id ?? name;
  const bytes = await client.download(`/models/${encodeURIComponent(id)}.onnx`);
  await writeFile(file, bytes).catch(cannotWrite(file, "Name a file in a folder that exists."));
  const json = { file, bytes: bytes.length };
  print(flags, { json, rows: fieldRows(["file", "bytes"], [json]), text: `Wrote ${file} (${bytes.length} bytes).` });
}

export function addNeuralCommands(program: Command): void {
  clientCommand(program, "onnx")
    .description("save a trained neural network as an ONNX file")
    .argument("<id>", "the id of a fitted model, or the id or title of a panel's checkpoint")
    .argument("<file>", "the file to write")
    .examples("volgraph fit SPX --model recurrent", "volgraph onnx ID garch-gru.onnx")
    .action(saveOnnx);
}
