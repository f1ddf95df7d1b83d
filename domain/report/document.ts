import { type Content, html } from "./html.ts";
import { style } from "./style.ts";

export const warning = (lead: string, text: string) => html`<p class="warning"><b>${lead}</b> ${text}</p>`;

/** A whole report. It needs no script and makes no request, and its policy forbids both. */
export function documentOf({ title, simulated, body }: { title: string; simulated: boolean; body: Content }): string {
  return html`<!doctype html>
<html lang="en" class="${simulated && "simulated"}">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
${style}
</head>
<body><main>
${body}
</main></body>
</html>
`.text;
}
