import { type ExecutionResult, getOperationAST, OperationTypeNode } from "graphql";
import { isAsyncIterable, mapAsyncIterator, type Plugin, processRegularResult } from "graphql-yoga";
import type { Context } from "../context.ts";
import { joinInTurns } from "../services/text.ts";
import { jsonPieces, streamed } from "./streaming.ts";

/** A longer reply is written out in turns. */
const LONG_BYTES = 1e6;
const RESPONSE_TYPE = "application/graphql-response+json";

const isLong = ({ spent, signal }: Context, { data }: ExecutionResult) =>
  data != null && spent.replyBytes > LONG_BYTES && !signal.aborted;

function* replyPieces({ data, errors }: ExecutionResult): Generator<string> {
  yield errors ? `{"errors":${JSON.stringify(errors)},"data":` : '{"data":';
  yield* jsonPieces(data);
  yield "}";
}

/** For an event, which Yoga sends as one text. */
async function writtenOut(context: Context, result: ExecutionResult): Promise<ExecutionResult> {
  if (!isLong(context, result)) return result;
  // It fails only if the work was dropped meanwhile, when the event is not to be sent.
  const text = await joinInTurns(context, replyPieces(result)).catch(() => '{"data":null}');
  return Object.assign({}, result, { stringify: () => text });
}

/** Sends no part of a query that went over its limit, and streams a long reply. It comes after errors are presented. */
export const replies: Plugin<Context, Context> = {
  onExecute: ({ args: { document, operationName, contextValue } }) => ({
    onExecuteDone({ setResult }) {
      const { refusal } = contextValue.spent;
      // What a mutation did before the limit is still to be told.
      const isQuery = getOperationAST(document, operationName)?.operation === OperationTypeNode.QUERY;
      if (refusal && isQuery) setResult({ errors: [refusal], data: null });
    },
  }),
  async onResultProcess({ request, result, setResult, resultProcessor, setResultProcessor, serverContext: context }) {
    if (isAsyncIterable(result)) return setResult(mapAsyncIterator(result, (event) => writtenOut(context, event)));
    if (Array.isArray(result) || !isLong(context, result)) return;
    if (resultProcessor !== processRegularResult) return setResult(await writtenOut(context, result));
    const type = request.headers.get("accept")?.includes(RESPONSE_TYPE) ? RESPONSE_TYPE : "application/json";
    const headers = { "content-type": `${type}; charset=utf-8` };
    const body = await streamed(context, replyPieces(result)).catch(() => null);
    if (body !== null) setResultProcessor(() => new Response(body, { headers }), type);
    else setResult({ data: null });
  },
};
