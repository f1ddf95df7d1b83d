/** The API's names for settings, where the page calls them something else. */
const SETTINGS: Record<string, string | undefined> = {
  asOf: "As of",
  dv01: "DV01",
  of: "Spills over",
  proxies: "Stand-ins",
  replace: "Replace the stored rows",
  symbols: "Markets",
  watch: "Also watch",
};

/** The API's names for choices. Any other word in capitals may be a symbol, and stays. */
const CHOICES = [
  ...["PRICE", "LEVEL", "RETURN", "PERCENT_RETURN", "SIMPLE_RETURN", "PERCENT_SIMPLE_RETURN", "WEEKDAYS", "EVERY_DAY"],
  ...[
    "SQUARED_RETURN",
    "ABSOLUTE_RETURN",
    "REALIZED_VARIANCE",
    "ROLLING_VOLATILITY",
    "LEVELS",
    "RETURNS",
    "LOG_VARIANCE",
  ],
  ...["AGE_WEIGHTED", "BLENDED", "EXTREME_VALUE", "FILTERED_HISTORICAL", "PLAIN_FILTERED", "HISTORICAL", "NORMAL"],
  ...["SKEW_T", "STUDENT_T", "ARMA_GARCH", "NAR_GARCH", "VAR_GARCH", "INTEGRAL", "FOURIER_GRID", "HAWKES_ADDED"],
  ...["COMMON_DAYS", "OWN_DAYS", "KNOWN_DAYS", "RAW_SIGMA", "SINGLE_DAY", "SUMMED", "FISSLER_ZIEGEL", "HAWKES", "NONE"],
];

const CHOICE = new RegExp(`(?<![\\w"-])(${CHOICES.join("|")})(?![\\w"-])`, "g");

const choiceName = (name: string) =>
  name.endsWith("_GARCH") ? name.replace("_", "-") : name.toLowerCase().replace(/_t$/, "-t").replaceAll("_", " ");

/** refitEvery as "Refit every". */
function settingName(name: string): string {
  const words = name.replace(/\B[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return (Object.hasOwn(SETTINGS, name) && SETTINGS[name]) || words[0].toUpperCase() + words.slice(1);
}

const MOST_LISTED = 40;

/** Settings in words, such as "Target: squared return; Seed: 3". */
export function settingsText(settings: object): string {
  const written = (value: unknown): string => {
    if (Array.isArray(value)) {
      const more = value.length > MOST_LISTED ? ` and ${value.length - MOST_LISTED} more` : "";
      return value.slice(0, MOST_LISTED).map(written).join(", ") + more;
    }
    if (typeof value === "boolean") return value ? "yes" : "no";
    return value instanceof Object ? `(${settingsText(value)})` : String(value).replace(CHOICE, choiceName);
  };
  const given = Object.entries(settings).filter(([, value]) => value != null);
  return given.map(([name, value]) => `${settingName(name)}: ${written(value)}`).join("; ");
}

/** A message of the API's without what serves only programs: codes, calls, and flags of the command line. */
export function asSentence(message: string): string {
  return message
    .replace(/ \((?:volgraph |--)[^)]*\)/g, "")
    .replace(/correct it with `split:[^`]*` in `updateIndex`/, "correct it")
    .replace(/ (?:in|with) (?:`importSeries` or )?`updateIndex`/g, " under “Edit series”")
    .replace(/The caution [A-Z_]+ holds/, "The same holds")
    .replace(/`([a-z]\w*)(?:: ([^`]+))?`/g, (_, name, value) => `“${settingName(name)}${value ? `: ${value}` : ""}”`)
    .replace(/`([^`]+)`/g, "“$1”")
    .replace(CHOICE, choiceName);
}
