/** For lines that differ only in what they are of, such as models. */
export const SERIES_COLOURS = ["accent", "second", "third", "fourth", "fifth", "sixth"] as const;
const COLOURS = ["text", "muted", "faint", "line", "surface", "bad", ...SERIES_COLOURS] as const;

export type Colour = (typeof COLOURS)[number];
export type Palette = Record<Colour, string>;

export const colourAt = (place: number): Colour => SERIES_COLOURS[place % SERIES_COLOURS.length];

/** The style sheet is the one place where colours are set. */
export function readPalette(): Palette {
  const style = getComputedStyle(document.documentElement);
  return Object.fromEntries(COLOURS.map((name) => [name, style.getPropertyValue(`--${name}`).trim()])) as Palette;
}
