import { ConfidenceMenu, HorizonMenu, ParamDate, ParamMenu } from "../../parts/controls.tsx";
import { METHODS, type TabProps } from "./book.ts";

/** How the risk on a tab is measured. */
export function MeasureControls({ measure: { confidence, horizon, method } }: Pick<TabProps, "measure">) {
  return (
    <div className="controls">
      <ConfidenceMenu value={confidence} />
      <HorizonMenu value={horizon} />
      <ParamMenu label="Method" name="method" options={Object.entries(METHODS)} value={method} />
      <ParamDate label="As of" name="asOf" />
    </div>
  );
}
