import { html } from "../html.ts";
import { withMinus } from "../words.ts";

/** A number that is a change, with its sign either way. */
export const signed = (number: string) => (/^[^-]*[1-9]/.test(number) ? `+${number}` : withMinus(number));

/** It is full at 1. */
export function bar(share: number, isOver = false) {
  const width = Math.round(100 * Math.min(Math.max(share, 0), 1));
  return html`<span class="bar ${isOver && "over"}"><span style="width: ${width}%"></span></span>`;
}

export function leftOut(heading: string, { leftOut: why }: { readonly leftOut: string }) {
  return html`<section class="whole"><h2>${heading}</h2><p class="muted">This is left out. ${why}</p></section>`;
}
