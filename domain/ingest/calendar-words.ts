import { folded } from "./grid.ts";

/** A month from 1 to 12, or 0 for a word that may stand in a date and says nothing, such as a weekday. */
type Words = Map<string, number>;

/** Czech and Croatian are left out, since they give Polish names to other months. */
const LANGUAGES = "de fr es pt it nl pl tr sv da nb fi ro hu id ms ru uk el ar he".split(" ");
const FILLERS = "st nd rd th of de del er г года r 年 月 日 년 월 일".split(" ");

function wordsOf(languages: readonly string[]): Words {
  const words: Words = new Map(FILLERS.map((word) => [folded(word), 0]));
  const months = new Map<string, number>([
    ["mrz", 3],
    ["sept", 9],
  ]);
  for (const language of languages) {
    for (const width of ["long", "short"] as const) {
      const settings = { weekday: width, month: width, day: "numeric", timeZone: "UTC", calendar: "gregory" } as const;
      const format = new Intl.DateTimeFormat(language, settings);
      for (let month = 1; month <= 12; month++) {
        // The firsts of the months of any year fall on all seven weekdays.
        for (const { type, value } of format.formatToParts(Date.UTC(2021, month - 1, 1))) {
          for (const word of folded(value).match(/\p{L}+/gu) ?? []) {
            if (type !== "month") words.set(word, 0);
            else months.set(word, month);
          }
        }
      }
    }
  }
  // Abbreviations vary, so the first three or four letters count too, where they fit one month only.
  const starts = new Map<string, number>();
  for (const [name, month] of months) {
    for (const start of [name.slice(0, 3), name.slice(0, 4)]) {
      starts.set(start, (starts.get(start) ?? month) === month ? month : 0);
    }
  }
  return new Map([...words, ...[...starts].filter(([, month]) => month > 0), ...months]);
}

let english: Words | undefined;
let others: Words | undefined;

/** What a folded word means in a date, or undefined where it has no place in one. */
export function calendarWord(word: string): number | undefined {
  english ??= wordsOf(["en"]);
  if (english.has(word)) return english.get(word);
  others ??= wordsOf(LANGUAGES);
  return others.get(word);
}
