import type { GraphQLError } from "graphql";

// GraphQL quotes the whole of a bad variable in its error, and a variable may hold a file.

const MAX_QUOTED = 80;

/** Has each upload among the variables show as "an uploaded file", whatever it is made of. */
export function concealUploads(value: unknown): void {
  if (typeof value !== "object" || value === null) return;
  if (typeof (value as Partial<File>).arrayBuffer !== "function") {
    for (const item of Object.values(value)) concealUploads(item);
    return;
  }
  for (const key of Object.keys(value)) Object.defineProperty(value, key, { enumerable: false });
  Object.defineProperty(value, "toJSON", { value: () => "an uploaded file", configurable: true });
}

/** An object, a list or a long text is left out. */
function brief(quoted: string): string {
  if (quoted.startsWith("{")) return "{ ... }";
  if (quoted.startsWith("[")) return "[ ... ]";
  return quoted.length > MAX_QUOTED || /\n|\\n/.test(quoted) ? '"..."' : quoted;
}

/** The message of an error. One about a variable names the field and the fault, and quotes only a short plain value. */
export function withoutInsides({ message, originalError }: GraphQLError): string {
  const opening = /^Variable "\$(\w+)" got invalid value /.exec(message);
  if (!opening || !originalError) return message;
  const fault = originalError.message;
  const valueAndPlace = message.slice(opening[0].length, -`; ${fault}`.length);
  const at = valueAndPlace.lastIndexOf(` at "${opening[1]}`);
  const place = at >= 0 && /^ at "[\w.[\]]+"$/.test(valueAndPlace.slice(at)) ? valueAndPlace.slice(at) : "";
  const value = valueAndPlace.slice(0, valueAndPlace.length - place.length);
  const briefFault = fault
    .replace(/^([^:]*cannot represent[^:]*: )(.*)$/s, (_, claim, quoted) => claim + brief(quoted))
    .replace(/^Value (".*")(?= does not exist in )/s, (_, quoted) => `Value ${brief(quoted)}`);
  return `${opening[0]}${brief(value)}${place}; ${briefFault}`;
}
