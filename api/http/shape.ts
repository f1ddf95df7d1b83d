import { type DocumentNode, Kind, Lexer, type SelectionSetNode, Source, TokenKind, visit } from "graphql";
import { checkLimit } from "../../domain/checks.ts";
import { DomainError } from "../../domain/errors.ts";
import { MAX_TAGS } from "../../domain/portfolio/check-position.ts";
import type { Config } from "../config.ts";

// Bounds on the shape of a request. Each is checked in linear time, before the step that it protects: parsing
// recurses and takes many times its input in memory, and validation is quadratic in repeated fields.

const MAX_NESTING = 64;
const MAX_VALUES = 500_000;
const MAX_OBJECTS = 20_000;
const MAX_QUERY_LENGTH = 8_000_000;
const MAX_TOKENS = 400_000;
const MAX_FIELDS = 3_000;
const MAX_REPEATS = 200;
const MAX_INTROSPECTION_ALIASES = 10;
const MAX_TEXT = 10_000;

/** Before `JSON.parse`. */
export function checkJsonShape(json: string, { positions }: Config["limits"]): void {
  // The largest portfolio must fit: each position is an object with a list of tags, and each tag has two values.
  const maxObjects = MAX_OBJECTS + positions * (2 + MAX_TAGS);
  const maxValues = Math.max(MAX_VALUES, positions * (10 + 2 * MAX_TAGS));
  for (let i = 0, depth = 0, values = 0, objects = 0; i < json.length; i++) {
    const character = json[i];
    if (character === '"') {
      for (i++; i < json.length && json[i] !== '"'; i++) if (json[i] === "\\") i++;
    } else if (character === "{" || character === "[") {
      checkLimit("The nesting of the request", ++depth, MAX_NESTING);
      checkLimit("The number of objects and lists in the request", ++objects, maxObjects);
    } else if (character === "}" || character === "]") {
      depth--;
    } else if (character === ",") {
      checkLimit("The number of values in the request", ++values, maxValues);
    }
  }
}

/** Before `parse`. */
export function checkQueryText(query: string): void {
  checkLimit("The length of the query (send large data as variables)", query.length, MAX_QUERY_LENGTH);
  // The lexer keeps a token for each comment without handing it out.
  for (let at = query.indexOf("#"), marks = 0; at >= 0; at = query.indexOf("#", at + 1)) {
    checkLimit("The number of # signs in the query", ++marks, MAX_TOKENS);
  }
  const lexer = new Lexer(new Source(query));
  for (let depth = 0, tokens = 0; lexer.token.kind !== TokenKind.EOF; ) {
    const { kind } = lexer.advance();
    checkLimit("The number of tokens in the query", ++tokens, MAX_TOKENS);
    if (kind === TokenKind.BRACE_L || kind === TokenKind.BRACKET_L)
      checkLimit("The nesting of the query", ++depth, MAX_NESTING);
    if (kind === TokenKind.BRACE_R || kind === TokenKind.BRACKET_R) depth--;
  }
}

/** Before validation. Fragments count each time that they are spread. */
export function checkDocument(document: DocumentNode, limits: Config["limits"]): void {
  const fragments = new Map<string, SelectionSetNode>();
  const repeats = new Map<string, number>();
  const tally = (name: string, what: string, limit: number) => {
    repeats.set(name, checkLimit(what, (repeats.get(name) ?? 0) + 1, limit));
  };
  visit(document, {
    FragmentDefinition({ name, selectionSet }) {
      tally("#fragments", "The number of fragments", MAX_REPEATS);
      fragments.set(name.value, selectionSet);
    },
    OperationDefinition: () => tally("#operations", "The number of operations", MAX_REPEATS),
    Field({ alias, name }) {
      tally("#written", "The number of fields", MAX_FIELDS);
      tally((alias ?? name).value, "The number of fields of one name", MAX_REPEATS);
    },
  });

  const walk = ({ selections }: SelectionSetNode, depth: number, path: readonly string[]): void => {
    for (const selection of selections) {
      tally("#expanded", "The number of fields", MAX_FIELDS);
      if (selection.kind === Kind.FIELD) {
        if (selection.alias) tally("#aliases", "The number of aliases", limits.aliases);
        // Introspection is not metered as it runs, and each alias may repeat the whole schema.
        if (selection.alias && (depth < 0 || selection.name.value === "__schema")) {
          tally("#introspection", "The number of aliases in introspection", MAX_INTROSPECTION_ALIASES);
        }
        checkLimit("The depth of the query", depth, limits.depth);
        // Standard introspection goes deeper than any query of ours, and validation bounds it.
        const below = selection.name.value.startsWith("__") ? -Infinity : depth + 1;
        if (selection.selectionSet) walk(selection.selectionSet, below, path);
      } else if (selection.kind === Kind.INLINE_FRAGMENT) {
        walk(selection.selectionSet, depth, path);
      } else {
        const { value: name } = selection.name;
        const fragment = fragments.get(name);
        // Validation reports a fragment that is unknown, or that spreads itself.
        if (fragment && !path.includes(name)) walk(fragment, depth, [...path, name]);
      }
    }
  };
  for (const definition of document.definitions) {
    if (definition.kind === Kind.OPERATION_DEFINITION) walk(definition.selectionSet, 1, []);
  }
}

/** Text in arguments, but for a file's. PostgreSQL cannot hold a NUL. */
export function checkArguments(value: unknown, name = "An argument"): void {
  if (typeof value === "string") {
    checkLimit(`The length of ${name}`, value.length, MAX_TEXT);
    if (value.includes("\0")) throw new DomainError("NUL_CHARACTER", `${name} holds a NUL character. Remove it.`);
  } else if (Array.isArray(value)) {
    for (const item of value) checkArguments(item, name);
  } else if (typeof value === "object" && value !== null) {
    for (const [key, item] of Object.entries(value)) if (key !== "csv" && key !== "file") checkArguments(item, key);
  }
}

/** For variables that were parsed without `checkJsonShape`, before they are coerced. */
export function checkNesting(value: unknown, depth = 1): void {
  if (
    !Array.isArray(value) &&
    (value === null || typeof value !== "object" || ("arrayBuffer" in value && typeof value.arrayBuffer === "function"))
  )
    return;
  checkLimit("The nesting of the request", depth, MAX_NESTING);
  for (const item of Object.values(value)) checkNesting(item, depth + 1);
}
