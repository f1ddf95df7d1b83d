import { expect } from "vitest";
import { weekdayOf } from "../../domain/calendar/day.ts";
import { api } from "./api.ts";
import { pricesFrom, simulatedReturns, weekdays } from "./data.ts";

export const FIRST_DATE = "2016-01-04";
export const TRAIN_PANEL = "mutation ($input: TrainPanelInput!) { trainPanel(input: $input) { id } }";

/** Prices whose Mondays are three times as volatile as other days, which the pooled model cannot know. */
export function wildMondays(count, seed) {
  const days = weekdays(count + 1, FIRST_DATE).subarray(1);
  return pricesFrom(simulatedReturns(count, { seed }).map((r, t) => (weekdayOf(days[t]) === 1 ? 3 * r : r)));
}

export const tinyGru = (training = {}) => ({
  recurrent: { window: 4, hiddenSize: 2, training: { epochs: 6, batchSize: 32, learningRate: 0.02, ...training } },
});

/** Trains a checkpoint, and returns the `selection` of it. */
export async function trainPanel(input, selection = "id", client = api) {
  const { trainPanel: job } = await client.request(
    `mutation ($input: TrainPanelInput!) {
      trainPanel(input: $input, wait: 170) { status error { message } panelCheckpoint { ${selection} } }
    }`,
    { input },
  );
  expect(job.status, job.error?.message).toBe("SUCCEEDED");
  return job.panelCheckpoint;
}
