import { useCatalog } from "../../api/use-catalog.ts";
import { fixed, signedPercent, typedPercent } from "../../format.ts";
import type { MoveInput } from "../../generated/graphql.ts";
import { type Entries, Field, fractionOf, SymbolField } from "../../parts/fields.tsx";

export const moveText = ({ change, basisPoints }: Pick<MoveInput, "change" | "basisPoints">) =>
  basisPoints == null ? signedPercent(change, 1) : `${basisPoints > 0 ? "+" : ""}${fixed(basisPoints, 0)} bp`;

/** Reads the fields of `MoveFields`. A yield moves in basis points, and anything else in percent. */
export function useMove(): (entries: Entries) => MoveInput {
  const { data = [] } = useCatalog();
  return ({ text, number }) => {
    const [symbol, size] = [text("moved")?.trim() ?? "", number("move") ?? 0];
    const isYield = data.some((series) => series.symbol === symbol && series.kind === "LEVEL");
    return isYield ? { symbol, basisPoints: size } : { symbol, change: fractionOf(size) };
  };
}

export function MoveFields({ move: { symbol, change, basisPoints } }: { move: Partial<MoveInput> }) {
  const size = basisPoints ?? typedPercent(change);
  return (
    <>
      <SymbolField label="Series or pair" name="moved" required defaultValue={symbol} />
      <Field
        label="Move, % (yields: bp)"
        name="move"
        type="number"
        step="any"
        required
        placeholder="Such as -10"
        defaultValue={size}
      />
    </>
  );
}
