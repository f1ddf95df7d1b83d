import type { Fit } from "../forecasting/forecaster.ts";
import type { Outlook } from "./value-at-risk.ts";

// Risk is measured in the lower tail. The upper tail of a model is the lower one of its mirror image.

type Shocks = Pick<Fit, "residuals" | "law" | "blendsTail">;

const negated = (values: Float64Array) => values.map((value) => -value);

/** Of the laws only the skew-t is not symmetric, and Fernandez and Steel's skew mirrors to its inverse. */
export function mirrorShocks({ residuals, law, blendsTail }: Shocks): Shocks {
  const mirrored = law?.name === "SKEW_T" ? { ...law, shape: [1 / law.shape[0], law.shape[1]] } : law;
  return { residuals: negated(residuals), law: mirrored, blendsTail };
}

/** The model still sees each shock with its true sign, so its asymmetry is kept. */
export function mirrorOutlook({ originDay, prediction, simulate }: Outlook): Outlook {
  return {
    originDay,
    prediction: { ...prediction, mean: negated(prediction.mean) },
    simulate:
      simulate &&
      ((paths) => {
        const model = simulate(paths);
        const trueShocks = new Float64Array(paths);
        return {
          step(shocks, out) {
            for (let i = 0; i < paths; i++) trueShocks[i] = -shocks[i];
            model.step(trueShocks, out);
            for (let i = 0; i < paths; i++) out[i] = -out[i];
          },
        };
      }),
  };
}
