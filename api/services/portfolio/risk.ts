import { createHash } from "node:crypto";
import { RESULT_FORMAT_VERSION, type Result } from "../../../db/queries/results.ts";
import type { Day } from "../../../domain/calendar/day.ts";
import { checkConfidence, checkLimit } from "../../../domain/checks.ts";
import { DomainError, type Notice } from "../../../domain/errors.ts";
import type { Matrix } from "../../../domain/numerics/small-matrix.ts";
import { sum } from "../../../domain/numerics/statistics.ts";
import { type Assessment, assessBook, valueOfBook } from "../../../domain/portfolio/assess.ts";
import { bookRisk, distressOf, type HoldingRisk, holdingCorrelation } from "../../../domain/portfolio/book-risk.ts";
import type { PositionInput } from "../../../domain/portfolio/check-position.ts";
import type { Distress } from "../../../domain/portfolio/distress.ts";
import { heldFactors } from "../../../domain/portfolio/notices.ts";
import { workPerFit, workPerPath } from "../../../domain/portfolio/work.ts";
import { ENGINE_VERSION } from "../../../domain/version.ts";
import type { Context } from "../../context.ts";
import { cautionsOf } from "../cautions.ts";
import { Workers } from "../jobs/workers.ts";
import { resolveBook } from "./book.ts";
import { type FirstPayload, mostCorrelated, type PortfolioPayload, portfolioJob } from "./measure.ts";
import { keyOfRecord, type PortfolioRecord } from "./portfolios.ts";
import {
  bookOf,
  exchangesOf,
  originOfRecord,
  type PortfolioRequest,
  planRisk,
  type RiskOptions,
  revisionsRead,
  settingsOf,
} from "./request.ts";
import { BookWorkshop } from "./workshop.ts";

/** A stored portfolio with its futures, for whatever is to be asked of them. */
export interface Assessed {
  readonly request: PortfolioRequest;
  readonly assessment: Assessment;
  readonly workshop: BookWorkshop;
}

export interface PortfolioRisk extends Result<PortfolioRequest, PortfolioPayload | FirstPayload> {
  /** Only on one that a field computed, which is not stored and has its cautions among its notices. */
  readonly assessed?: Assessed;
}

export interface BookRiskOptions extends Pick<RiskOptions, "confidence" | "horizon" | "method" | "model"> {
  readonly asOf?: Day | null;
  readonly trades?: readonly PositionInput[] | null;
}

/** Shares one computation among the fields of a request. Nothing is kept for later ones. */
export function shared<Value>(
  { loaders, turns }: Context,
  key: unknown,
  compute: () => Promise<Value>,
): Promise<Value> {
  if (!loaders.has(key)) loaders.set(key, compute());
  return turns.after(loaders.get(key) as Promise<Value>);
}

export async function portfolioValue(context: Context, record: PortfolioRecord, asOf?: Day | null): Promise<number> {
  const { book, members } = await resolveBook(context, record);
  const workshop = new BookWorkshop(new Workers(context, "light"), members);
  return (await valueOfBook(book.holdings, asOf ?? null, workshop)).valuation.value;
}

/** Some twenty seconds of one worker: a first answer for 2,000 shares of twenty years. */
export const MAX_FIELD_WORK = 1.2e10;

/** Only the factors' fits are cached: the rest takes about 0.2 s for 400 series at one day, in turns with other requests. */
export function assessPortfolio(
  context: Context,
  record: PortfolioRecord,
  options: BookRiskOptions,
): Promise<Assessed> {
  const { asOf, trades, horizon, method, model } = options;
  const key = JSON.stringify(["assessed", keyOfRecord(record), asOf, trades, horizon, method, model]);
  return shared(context, key, async () => {
    const resolved = await resolveBook(context, record, trades ?? []);
    const { request, dated } = await planRisk(context, resolved, originOfRecord(record), {
      to: asOf,
      horizon,
      method,
      model,
    });
    const ofPaths = request.paths * workPerPath(dated.layout.factors.length, request);
    if (workPerFit(dated, request.spec) + 2 * ofPaths > MAX_FIELD_WORK) {
      throw new DomainError(
        "WORK_NEEDS_JOB",
        `${dated.layout.factors.length} series at a horizon of ${request.horizon} take too long for a field. ` +
          "Run `measurePortfolioRisk` with `portfolio`, which is a job and gives the same figures.",
      );
    }
    const workshop = new BookWorkshop(
      new Workers(context, dated.layout.factors.length > 50 ? "heavy" : "light"),
      request.members,
    );
    return { request, workshop, assessment: await assessBook(dated, settingsOf(request), workshop) };
  });
}

/** About the data of the series that the book depends on, the largest first. */
export function bookCautions(context: Context, { request, assessment }: Assessed): Promise<Notice[]> {
  const revisions = new Map(request.members.map(({ symbol, revisionId }) => [symbol, revisionId]));
  const read = { to: assessment.outlook.originDay, asOf: request.to };
  const readings = heldFactors(assessment).map((f) => ({
    ...read,
    revisionId: revisions.get(assessment.model.factors[f].symbol) as number,
  }));
  return cautionsOf(context, readings);
}

/** What `measurePortfolioRisk` would store, computed on the spot. */
export async function portfolioRisk(
  context: Context,
  record: PortfolioRecord,
  options: BookRiskOptions,
): Promise<PortfolioRisk> {
  const confidence = checkConfidence(options.confidence ?? 0.99);
  const assessed = await assessPortfolio(context, record, options);
  const request = { ...assessed.request, confidence };
  const risk = bookRisk(assessed.assessment, confidence, exchangesOf(request));
  const notices = [...(await bookCautions(context, assessed)), ...bookOf(request).notices, ...risk.notices];
  const key = createHash("sha256")
    .update(JSON.stringify([ENGINE_VERSION, request]))
    .digest("hex");
  return {
    id: `unsaved-${key.slice(0, 32)}`,
    position: 0,
    kind: portfolioJob.name,
    key,
    request,
    revisionIds: revisionsRead(request),
    engineVersion: ENGINE_VERSION,
    formatVersion: RESULT_FORMAT_VERSION,
    createdAt: new Date(),
    payload: { ...risk, notices },
    assessed,
  };
}

/** In today's shape, whichever release stored it. */
export function payloadOf({ request: { members, weights = [] }, payload }: PortfolioRisk): PortfolioPayload {
  if (!("volatilities" in payload)) return payload;
  const holdings = payload.holdings.map((figures, row): HoldingRisk & Distress => {
    const [{ symbol }, weight] = [members[row], weights[row]];
    return { ...figures, row, symbol, exposure: weight, value: weight, nextVolatility: payload.volatilities[row] };
  });
  return { ...payload, holdings, value: sum(weights) };
}

/** For each of its holdings. */
export function distressIn(context: Context, risk: PortfolioRisk): Promise<readonly Distress[]> {
  const { assessed, request, payload } = risk;
  if (!assessed) return Promise.resolve(payload.holdings as readonly Distress[]);
  const level = { confidence: request.confidence, valueAtRisk: payload.valueAtRisk };
  return shared(context, risk, () => distressOf(assessed.assessment, level, assessed.workshop));
}

export async function correlationIn(context: Context, { assessed, payload }: PortfolioRisk): Promise<Matrix> {
  if (payload.correlation) return payload.correlation;
  const most = assessed ? mostCorrelated(context) : Math.min(mostCorrelated(context), payload.holdings.length - 1);
  checkLimit("The number of holdings in `correlation`", payload.holdings.length, most);
  const { assessment, workshop } = assessed as Assessed;
  return holdingCorrelation(assessment, workshop);
}
