import { NOTICES } from "../domain/codes/notices.ts";
import { REASONS } from "../domain/codes/reasons.ts";

export const CODES_INDEX = "docs/codes.md";

/** The manual's page of codes, from the catalogue. */
export function codesIndex(): string {
  const notices = Object.entries(NOTICES).map(([code, meaning]) => `| \`${code}\` | ${meaning} |`);
  const reasons = Object.entries(REASONS).map(
    ([reason, [code, meaning]]) => `| \`${reason}\` | \`${code}\` | ${meaning} |`,
  );
  return `<!-- Written by \`npm run schema\` from domain/codes/. -->

# Notices and errors

Programs can rely on these names. The message that comes with each is for people: it gives the particulars, and may be reworded.

## Notices

A notice is something to know about a result that is otherwise usable. Results list theirs in \`notices { code message }\`.

| \`code\` | Meaning |
| --- | --- |
${notices.join("\n")}

## Error reasons

An error has a broad \`code\` and an exact \`reason\`, both in its \`extensions\` ([the API's errors](api.md#errors)). Some reasons arise only
in the command line or on a runner. A query that GraphQL itself refuses is \`BAD_INPUT\` with GraphQL's own reason, such as
\`GRAPHQL_PARSE_FAILED\` or \`GRAPHQL_VALIDATION_FAILED\`.

| \`reason\` | \`code\` | Meaning |
| --- | --- | --- |
${reasons.join("\n")}
`;
}
