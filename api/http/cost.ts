import {
  type ExecutionArgs,
  type GraphQLField,
  type GraphQLNamedType,
  getNamedType,
  getOperationAST,
  isInterfaceType,
  isObjectType,
  Kind,
  type SelectionSetNode,
  valueFromASTUntyped,
} from "graphql";
import type { Context } from "../context.ts";
import { checkCost } from "../services/spending.ts";
import { OBJECT_IN_LIST } from "./reply-size.ts";

// The cost of a query is estimated before it runs, so that one that is plainly too large does no work at all.
// How long its lists really are shows only as it runs, so the same limit is also metered then: see meter.ts.

const COMPUTATION = 100;
/** The estimate of a page whose size is left open. */
const USUAL_PAGE = 10;

type Field = GraphQLField<unknown, Context>;

const isCount = (value: unknown): value is number => typeof value === "number" && value > 0;

/** A computing field costs more the further it looks ahead. Beyond the limit, the field's own check says more. */
export function computationCost(field: Field, horizon: unknown, { limits }: Context["config"]): number {
  if (!field.extensions.computed) return 0;
  return COMPUTATION * (1 + (isCount(horizon) && horizon <= limits.horizon ? horizon - 1 : 0) / 20);
}

/** For a document that has passed validation. */
export function checkEstimatedCost(
  { schema, document, operationName, variableValues }: ExecutionArgs,
  config: Context["config"],
): void {
  const operation = getOperationAST(document, operationName);
  if (!operation) return;
  const fragments = document.definitions.filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION);

  const costOf = (type: GraphQLNamedType | null | undefined, set: SelectionSetNode | undefined): number => {
    let cost = 0;
    for (const selection of set?.selections ?? []) {
      if (selection.kind !== Kind.FIELD) {
        const fragment =
          selection.kind === Kind.INLINE_FRAGMENT
            ? selection
            : fragments.find(({ name }) => name.value === selection.name.value);
        const condition = fragment?.typeCondition?.name.value;
        cost += costOf(condition ? schema.getType(condition) : type, fragment?.selectionSet);
        continue;
      }
      const field = isObjectType(type) || isInterfaceType(type) ? type.getFields()[selection.name.value] : undefined;
      if (!field) continue;
      const argument = (wanted: string) => {
        const node = selection.arguments?.find(({ name }) => name.value === wanted);
        return node && valueFromASTUntyped(node.value, variableValues);
      };
      const inner = getNamedType(field.type);
      const first = argument("first");
      const page = isCount(first) && first <= config.limits.pageSize ? first : USUAL_PAGE;
      const items = inner.name.endsWith("Connection") ? page : 1;
      cost +=
        computationCost(field, argument("horizon"), config) +
        items * (OBJECT_IN_LIST + costOf(inner, selection.selectionSet));
    }
    return cost;
  };
  checkCost(costOf(schema.getRootType(operation.operation), operation.selectionSet), config);
}
