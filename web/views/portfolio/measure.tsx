import { useCheckpoints } from "../../models.ts";
import { ConfidenceMenu, HorizonMenu, ParamDate, ParamMenu } from "../../parts/controls.tsx";
import type { Options } from "../../parts/fields.tsx";
import { METHODS, type TabProps } from "./book.ts";

/** The pooled model, and the checkpoints that a portfolio takes. */
export function useHoldingModels(): Options {
  const usable = useCheckpoints().checkpoints.filter(({ otherMarkets }) => otherMarkets.length === 0);
  return [["", "Pooled"], ...usable.map(({ id, label }) => [id, label] as const)];
}

/** How the risk on a tab is measured. */
export function MeasureControls({ measure: { confidence, horizon, method, model } }: Pick<TabProps, "measure">) {
  const models = useHoldingModels();
  const checkpoint = model?.pretrained?.checkpoint ?? "";
  return (
    <div className="controls">
      <ConfidenceMenu value={confidence} />
      <HorizonMenu value={horizon} />
      <ParamMenu label="Method" name="method" options={Object.entries(METHODS)} value={method} />
      {(checkpoint || models.length > 1) && (
        <ParamMenu label="Model" name="checkpoint" options={models} value={checkpoint} />
      )}
      <ParamDate label="As of" name="asOf" />
    </div>
  );
}
