// The pooled forecast of docs/models/pooled.md, worked out the slow way: whole columns, one formula at a time.
import { readFileSync } from "node:fs";

export const weights = JSON.parse(
  readFileSync(new URL("../../../domain/pooled/shipped-weights.json", import.meta.url), "utf8"),
);

const within = (value, low, high) => Math.min(high, Math.max(low, value));
const rate = (halfLife) => 1 - 2 ** (-1 / halfLife);
const bounded = (ratio) => Math.log(within(ratio + 0.05, 0.15, 8));
const dot = (a, b) => a.reduce((total, value, i) => total + value * b[i], 0);

/** The mean after `day`, counted from 0, given that before it. Its start counted for `prior` days. */
const moved = (mean, value, halfLife, day, prior) =>
  mean + (value - mean) * Math.max(rate(halfLife), 1 / (prior + day + 1));

function meanOf(values, halfLife, start, prior) {
  return values.reduce((mean, value, day) => moved(mean, value, halfLife, day, prior), start);
}

/** Each day's capped return, and what stood before it. The first return must not be 0. */
function daysOf(returns) {
  const first = returns.slice(0, 20).filter(Boolean).map(Math.abs);
  first.sort((a, b) => a - b);
  const start = (1.3 * (first[(first.length - 1) >> 1] + first[first.length >> 1])) / 2;
  const means = { 8: start, 20: start, 60: start, 250: start };
  const sizeNow = () => 0.4 * means[20] + 0.4 * means[60] + 0.2 * means[250];
  let signed = 0;
  const days = returns.map((r, day) => {
    const size = sizeNow();
    const limit = 5 * Math.max(size, means[8]);
    const capped = within(r, -limit, limit);
    const [move, relative] = [Math.abs(capped), Math.min(Math.abs(capped) / size, 4)];
    const swing = within(means[8] / size - 1, -1, 1);
    const afterFall = -within(signed / size, -1, 1) * (relative - means[20] / size);
    for (const halfLife of [8, 20, 60, 250]) means[halfLife] = moved(means[halfLife], move, halfLife, day, 3);
    signed += rate(6) * (capped - signed);
    const square = Math.min(Math.abs(r), 2 * limit) ** 2;
    return { r, size, capped, move, square, afterFall, afterSwing: swing * (relative - 1), swingSquare: swing ** 2 };
  });
  return { days, start, size: sizeNow() };
}

/** The four means of the range, and their trust. It must be there on every day, and never be left out five in a row. */
function rangeMeans(days, ranges, start) {
  let [means, presence, used] = [[start, start, start, start], 0, 0];
  let [ofReturns, ofRanges] = [start, Math.max(ranges[0], days[0].move)];
  days.forEach(({ r, move, size }, day) => {
    const usual = Math.max(means[2], size / 2);
    const scaled = (Math.max(ranges[day], move) * ofReturns) / ofRanges;
    const isSound = scaled <= Math.abs(r) + 3 * usual;
    const value = isSound ? Math.min(scaled, move + 1.3 * usual) : (2 * means[1] + move) / 3;
    if (isSound) {
      ofRanges = moved(ofRanges, (value * ofRanges) / ofReturns, 250, used, 3);
      ofReturns = moved(ofReturns, move, 250, used++, 3);
    }
    means = [0.3, 1.5, 5, 20].map((halfLife, i) => moved(means[i], value, halfLife, day, 5));
    presence += rate(3) * (Number(isSound) - presence);
  });
  return { means, trust: presence };
}

/** The regressions' variance in each span after the last return. */
export function plainSpans(returns, ranges?) {
  const { days, start, size } = daysOf([...returns]);
  const of = (name) => days.map((day) => day[name]);
  const trait = (name, typical) => meanOf(of(name), 1500, 0.06 * typical, 250);
  const leverage = within(trait("afterFall", 0.6) / 0.06, -1.5, 2);
  const clustered = within(trait("afterSwing", 0.6) / trait("swingSquare", 1) / 0.6 - 1, -1, 1);
  const sizes = [1, 3, 8, 20, 60, 250, 1500].map((life) => bounded(meanOf(of("move"), life, start, 3) / size));
  const squares = [3, 15, 100, 1000].map((life) =>
    bounded(Math.sqrt(meanOf(of("square"), life, 1.9 * start ** 2, 3) / 1.9) / size),
  );
  const trends = [0.5, 2, 6, 20, 120].map((life) =>
    within((0.25 * Math.sqrt(2 / rate(life) - 1) * meanOf(of("capped"), life, 0, Infinity)) / size, -1.5, 1.5),
  );
  const inputs = [
    ...[1, ...sizes, ...squares, ...trends.flatMap((trend) => [trend, trend * leverage])],
    ...[0.25, sizes[1], sizes[3], sizes[6]].map((input) => input * (leverage - 0.6)),
    ...[0.5, sizes[1], sizes[2]].map((input) => input * clustered),
  ];
  const range = ranges && rangeMeans(days, ranges, start);
  return weights.closes.map((row, span) => {
    const withRange = range && [...inputs, ...range.means.map((mean) => bounded(mean / size))];
    return (
      1.9 * size ** 2 * Math.exp(dot(row, inputs) + (range ? range.trust * dot(weights.range[span], withRange) : 0))
    );
  });
}

/** The variance of one day ahead, from the spans and from that of the GJR. */
export function plainVariance(spans, day, ofGjr) {
  const middles = [1, 2.5, 7, 16.5, 43, 95, 189.5];
  const i = middles.findLastIndex((middle) => middle <= day);
  const onward = i === 6 ? 0 : Math.log(day / middles[i]) / Math.log(middles[i + 1] / middles[i]);
  const pooled = spans[i] ** (1 - onward) * (spans[i + 1] ?? 1) ** onward;
  return 0.8 * pooled + 0.2 * within(ofGjr, pooled / 4, 4 * pooled);
}
