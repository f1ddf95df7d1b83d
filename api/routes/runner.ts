import { z } from "zod";
import { decode, encode } from "../../domain/codec.ts";
import type { NoticeCode } from "../../domain/codes/notices.ts";
import { ERROR_CODES, type Reason } from "../../domain/codes/reasons.ts";
import { DomainError } from "../../domain/errors.ts";
import type { CheckpointInfo } from "../../domain/neural/checkpoint.ts";
import { SLOTS } from "../../domain/neural/runner.ts";
import type { AnswerOf, CallName, MessageOf } from "../../gpu-runner/protocol.ts";
import type { Context } from "../context.ts";
import type { Route } from "../http/route.ts";
import { partOfTask } from "../services/runners/parts.ts";
import { onnxRoutes } from "./onnx.ts";

const label = z.string().regex(/^\P{Cc}{1,200}$/u, "must be 1 to 200 printable characters");
const bytes = z.instanceof(Uint8Array);
const runnerId = z.uuid();
const lease = z.object({ id: z.uuid(), retryCount: z.int32() });
const part = z.union([z.object({ member: z.int32().min(0) }), z.object({ checkpoint: z.uuid() })]);
const loss = z.custom<number>((value) => typeof value === "number");
const epochs = z.array(
  z.object({ epoch: z.int32(), epochs: z.int32(), trainingLoss: loss, validationLoss: loss.nullable() }),
);
const failure = z.object({
  code: z.enum(ERROR_CODES),
  reason: z.string() as z.ZodType<Reason>,
  message: z.string(),
});
const announcement = z.object({
  id: runnerId,
  name: label,
  version: label,
  engine: z
    .object({
      name: label,
      device: label,
      notices: z.array(z.object({ code: label as z.ZodType<NoticeCode>, message: z.string() })),
    })
    .nullable(),
  checkpoints: z.array(z.custom<CheckpointInfo>((value) => z.object({ name: label }).safeParse(value).success)),
});

function readMessage<Message>(body: Uint8Array, shape: z.ZodType<Message>): Message {
  try {
    return shape.parse(decode(body));
  } catch (error) {
    const [issue] = error instanceof z.ZodError ? error.issues : [];
    const fault = issue ? `${issue.path.join(".")}: ${issue.message}` : "it is not CBOR";
    throw new DomainError("BAD_MESSAGE", `The runner's message cannot be used (${fault}).`);
  }
}

function route<Name extends CallName>(
  name: Name,
  shape: z.ZodType<MessageOf<Name>>,
  answer: (message: MessageOf<Name>, context: Context) => Promise<AnswerOf<Name>>,
): Route {
  return {
    method: "POST",
    path: new RegExp(`^/runner/${name}$`),
    access: "runner",
    async handle(request, context) {
      const message = readMessage(new Uint8Array(await request.arrayBuffer()), shape);
      return new Response(encode(await answer(message, context)), { headers: { "content-type": "application/cbor" } });
    },
  };
}

export const runnerRoutes: Route[] = [
  route("announce", announcement, (message, { runners }) => runners.announce(message)),
  route("leave", z.object({ runnerId }), (message, { runners }) => runners.board.leave(message)),
  route("claim", z.object({ runnerId, slot: z.enum(SLOTS) }), (message, { runners, signal }) =>
    runners.board.claim(message, signal),
  ),
  route("heartbeat", z.object({ lease }), (message, { runners }) => runners.board.heartbeat(message)),
  route("part", z.object({ lease, part }), (message, context) => partOfTask(context, message)),
  route("progress", z.object({ lease, epochs, resumeFrom: bytes }), (message, { runners }) =>
    runners.board.progress(message),
  ),
  route(
    "complete",
    z.object({ lease, epochs, outcome: z.union([z.object({ output: bytes }), z.object({ failure })]) }),
    (message, { runners }) => runners.board.complete(message),
  ),
  route("release", z.object({ lease, crash: label.nullable() }), (message, { runners }) =>
    runners.board.release(message),
  ),
  ...onnxRoutes,
];
