/** Markup that is safe to place in a page. Only `html` makes it. */
class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type Content = Markup | string | number | false | null | undefined | readonly Content[];

function markupOf(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(markupOf).join("");
  if (content == null || content === false) return "";
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template in which every value is escaped, unless it came from `html` itself. */
export function html(strings: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(strings.map((text, i) => text + markupOf(values[i])).join(""));
}

/** The first cell of a row is its heading. The first `textColumns` are set to the left, and the rest to the right. */
export function table(header: readonly Content[], rows: readonly (readonly Content[])[], textColumns = 1): Markup {
  const side = (column: number) => (column < textColumns ? "text" : "figure");
  const cell = (content: Content, i: number) =>
    i === 0 ? html`<th scope="row" class="text">${content}</th>` : html`<td class="${side(i)}">${content}</td>`;
  return html`<div class="table"><table>
<thead><tr>${header.map((title, i) => html`<th scope="col" class="${side(i)}">${title}</th>`)}</tr></thead>
<tbody>${rows.map((row) => html`<tr>${row.map(cell)}</tr>\n`)}</tbody>
</table></div>`;
}

/** Terms with their meanings. A term without one is left out. */
export function terms(entries: readonly (readonly [string, Content])[]): Markup {
  return html`<dl>${entries.map(([term, value]) => value && html`<dt>${term}</dt><dd>${value}</dd>\n`)}</dl>`;
}
