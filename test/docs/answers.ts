// An answer in the docs may be any part of the reply, and may leave out fields. "..." stands for any value, for part
// of a text, or as the last item of a list for the rest of it. A number is right to the digits that it shows.

const ELISION = "...";

/** JSON in which each number is `{ digits: "as written" }`. */
function parseKeepingDigits(text) {
  const tokens = /"(?:[^"\\]|\\.)*"|-?\d[\d.e+-]*/gi;
  return JSON.parse(text.replace(tokens, (token) => (token.startsWith('"') ? token : `{"digits":"${token}"}`)));
}

function isRightTo(digits, actual, relative) {
  const [, decimals = "", exponent = 0] = /(?:\.(\d+))?(?:e(.+))?$/i.exec(digits);
  const halfUnit = 0.5 * 10 ** (Number(exponent) - decimals.length);
  return typeof actual === "number" && Math.abs(actual - Number(digits)) <= halfUnit + relative * Math.abs(actual);
}

function isSameText(shown, actual) {
  const parts = shown.split(ELISION).map((part) => part.replace(/[^\w ]/g, "\\$&"));
  return typeof actual === "string" && new RegExp(`^${parts.join(".*")}$`, "s").test(actual);
}

const isObject = (value) => typeof value === "object" && value !== null;

function faultsOf(shown, actual, relative, path) {
  const unless = (isRight) =>
    isRight
      ? []
      : [`${path} is ${JSON.stringify(actual)?.slice(0, 400)}, not ${shown?.digits ?? JSON.stringify(shown)}`];
  if (shown === ELISION) return unless(actual !== undefined);
  if (typeof shown === "string") return unless(isSameText(shown, actual));
  if (!isObject(shown)) return unless(shown === actual);
  if ("digits" in shown) return unless(isRightTo(shown.digits, actual, relative));
  if (!isObject(actual) || Array.isArray(shown) !== Array.isArray(actual)) return unless(false);
  if (Array.isArray(shown) && shown.at(-1) !== ELISION && shown.length !== actual.length) return unless(false);
  return Object.keys(shown).flatMap((key) => faultsOf(shown[key], actual[key], relative, `${path}.${key}`));
}

const partsOf = (value) => (isObject(value) ? [value, ...Object.values(value).flatMap(partsOf)] : []);

/** How an answer differs from the part of the reply that is most like it; nothing if it agrees with one. */
export function disagreements(answer, reply, relative = 1e-9) {
  const shown = parseKeepingDigits(answer);
  const hasShape = (part) =>
    Array.isArray(shown) ? Array.isArray(part) : Object.keys(shown).every((key) => key in part);
  const [fewest = [`No part of the reply has this shape: ${JSON.stringify(reply).slice(0, 400)}`]] = partsOf(reply)
    .filter(hasShape)
    .map((part) => faultsOf(shown, part, relative, ""))
    .sort((a, b) => a.length - b.length);
  return fewest;
}
