import { NOTICES, type NoticeCode } from "../../codes/notices.ts";
import { html } from "../html.ts";
import type { MorningReport } from "./figures.ts";

/** What the usual notices mean to one who does not run the server, the gravest first. Others have their catalogue's words. */
const MEANINGS: Partial<Record<NoticeCode, string>> = {
  STALE_DATA: "Recent prices are missing, so the risk may have changed since.",
  SERIES_ENDS_EARLY: "Much of the portfolio has no recent prices, so the figures are of an earlier date.",
  STALE_PRICES: "Some holdings are valued at older prices than the rest.",
  STALE_END: "The prices of some holdings end early.",
  AWAITING_CLOSES: "The latest day's loss has not been set against its limit, since some prices are still to come.",
  CURRENCY_ASSUMED: "The currency of some holdings is assumed. If it is wrong, so are their values.",
  LIKELY_SPLIT: "Some past price moves look like share splits. If they are, they distort the risk.",
  OUTLIER_IN_SAMPLE: "Some past price moves are so large that they may be errors.",
  REPLAY_UNSURE: "A stress limit rests mostly on estimated moves.",
  HISTORY_FILLED: "Some holdings have a shorter history than others, so their part in early crises is estimated.",
  HOLDING_LEFT_OUT: "Some holdings are too new to be in the whole backtest.",
  ASYNCHRONOUS_CLOSES: "The markets close at different hours, so some of a day's news shows only the day after.",
};

/** One item for each kind, with the particulars in small type for whoever is to put it right. */
export function warningSection({ notices }: MorningReport) {
  const codes = new Set([...(Object.keys(MEANINGS) as NoticeCode[]), ...notices.map(({ code }) => code)]);
  const items = [...codes].flatMap((code) => {
    const details = notices
      .filter((notice) => notice.code === code)
      .map(({ message }) => html`<small>${message}</small>`);
    return details.length > 0 ? html`<li>${MEANINGS[code] ?? NOTICES[code]}${details}</li>\n` : [];
  });
  return html`<section><h2>Data warnings</h2>${items.length > 0 ? html`<ul>${items}</ul>` : html`<p>There are none.</p>`}</section>`;
}
