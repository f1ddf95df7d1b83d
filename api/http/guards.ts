import { type ExecutionArgs, GraphQLError, getOperationAST, OperationTypeNode } from "graphql";
import type { Plugin } from "graphql-yoga";
import { DomainError } from "../../domain/errors.ts";
import type { Config } from "../config.ts";
import type { Context } from "../context.ts";
import { requireScope } from "../services/keys.ts";
import { checkEstimatedCost } from "./cost.ts";
import { asRequestError } from "./errors.ts";
import { checkDocument, checkJsonShape, checkNesting, checkQueryText } from "./shape.ts";
import { concealUploads } from "./variables.ts";

/** Yoga turns only a GraphQLError into a refusal of the request. */
function refusing<Value>(check: () => Value): Value {
  try {
    return check();
  } catch (error) {
    throw error instanceof DomainError ? asRequestError(error) : error;
  }
}

async function parseJson(request: Request, { limits }: Config) {
  const text = await request.text();
  refusing(() => checkJsonShape(text, limits));
  try {
    const body = JSON.parse(text);
    if (typeof body === "object" && body !== null) return body;
  } catch {
    // Reported below, like any other body that is no object.
  }
  throw new GraphQLError("The body must be a JSON object with a `query`.", { extensions: { http: { status: 400 } } });
}

/** Refuses, before any resolver runs, a request that is too large or that the caller may not make. */
export function guards(config: Config): Plugin<Context> {
  const beforeRunning = ({ args }: { args: ExecutionArgs & { contextValue: Context } }) =>
    refusing(() => {
      if (getOperationAST(args.document, args.operationName)?.operation === OperationTypeNode.MUTATION) {
        requireScope(args.contextValue.caller, "write");
      }
      checkEstimatedCost(args, config);
    });
  return {
    onRequestParse({ request, setRequestParser }) {
      const type = request.headers.get("content-type") ?? "";
      if (request.method === "POST" && /application\/(graphql\+)?json/.test(type) && !type.startsWith("multipart/")) {
        setRequestParser((body) => parseJson(body, config));
      }
    },
    onParams({ request, params }) {
      // The variables of an upload or a GET have not been through `parseJson`.
      if (request.method === "GET" || request.headers.get("content-type")?.startsWith("multipart/")) {
        refusing(() => checkNesting(params.variables));
        concealUploads(params.variables);
      }
    },
    onParse({ parseFn, setParseFn }) {
      setParseFn((source, options) =>
        refusing(() => {
          checkQueryText(typeof source === "string" ? source : source.body);
          const document = parseFn(source, options);
          checkDocument(document, config.limits);
          return document;
        }),
      );
    },
    onExecute: beforeRunning,
    onSubscribe: beforeRunning,
  };
}
