import { answer } from "./answer.ts";
import type { FunctionCall } from "./protocol.ts";

self.onmessage = async ({ data }: MessageEvent<FunctionCall>) => {
  const bytes = await answer(data);
  self.postMessage(bytes, [bytes.buffer]);
};
