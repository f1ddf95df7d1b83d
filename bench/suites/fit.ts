import { fitGarch } from "../../domain/garch/fit.ts";
import { type GarchSpec, garchSpec } from "../../domain/garch/spec.ts";
import { startServer } from "../../scripts/processes.ts";
import { type Bench, medianTime } from "../harness.ts";

const FIT = `mutation ($model: ModelSpec, $seed: Int!) {
  fitModel(input: { symbol: "SPX", from: "2010-01-04", to: "2019-12-06", model: $model, seed: $seed }, wait: 60) {
    fittedModel { observations parameters { name estimate standardError } }
  }
}`;

export default async function fit({ returns, reportTime }: Bench): Promise<void> {
  const time = (spec: Partial<GarchSpec>) =>
    medianTime(() => fitGarch(garchSpec(spec), returns), { runs: 101, warmUps: 100 });
  reportTime("GARCH(1,1) normal with standard errors, 2,500 returns", await time({}), 0.02);
  reportTime("The same, skew-t", await time({ distribution: "SKEW_T" }), 0.04);
  reportTime("The same, GJR skew-t", await time({ process: "GJR", distribution: "SKEW_T" }));
  reportTime("The same, EGARCH Student-t", await time({ process: "EGARCH", distribution: "STUDENT_T" }));

  const server = await startServer();
  try {
    // A new seed makes each request a new one, so that none is answered from the store.
    const roundTrip = (model: object | null) => async (seed: number) => {
      const reply = await server.client.request<{ fitModel: { fittedModel: { observations: number } } }>(FIT, {
        model,
        seed,
      });
      if (reply.fitModel.fittedModel.observations !== returns.length) throw new Error("Another sample was fitted");
    };
    reportTime(
      "fitModel round trip over HTTP, embedded database, new request",
      await medianTime(roundTrip({ garch: {} }), { runs: 51, warmUps: 30 }),
      1,
    );
    reportTime(
      "The same, with no model named: a default fit",
      await medianTime(roundTrip(null), { runs: 51, warmUps: 30 }),
      1,
    );
  } finally {
    await server.dispose();
  }
}
