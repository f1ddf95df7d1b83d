// What `volgraph/client` exports.
export {
  Client,
  type GraphQLReply,
  type JobOperations,
  type JobOptions,
  type JobResult,
  type Operation,
  type ProgressListener,
  type RequestOptions,
} from "../../cli/client.ts";
export { allNodes } from "../../cli/pages.ts";
export type { NoticeCode } from "../../domain/codes/notices.ts";
export type { ErrorCode, Reason } from "../../domain/codes/reasons.ts";
export { DomainError } from "../../domain/errors.ts";
