import { type Day, parseDay } from "./day.ts";
import { parseClock } from "./time-zones.ts";

/** When a market trades. Times are minutes since local midnight. Lunch breaks are left out. */
export interface Hours {
  /** If it is not before `close`, the session opens on the evening before its date. */
  readonly open: number;
  readonly close: number;
  /** The days of the week without a session; 0 is Sunday. */
  readonly weekend: readonly number[];
  readonly friday?: { readonly open: number; readonly close: number };
  /** The ends of the session that move with New York's 09:30 and 16:00, whatever the local clock shows. */
  readonly followsNewYork?: readonly ("open" | "close")[];
}

/** Plain data, so that it can be kept in a request or sent to a function. Its own hours are today's. */
export interface Exchange extends Hours {
  /** A market identifier code, such as XNYS. */
  readonly code: string;
  readonly name: string;
  readonly timeZone: string;
  /** Left out of a user's own. */
  readonly builtIn?: true;
  /** The hours that held before each date, oldest first. */
  readonly earlier: readonly (Hours & { readonly before: Day })[];
  /** US_SHARES adds half days and unplanned closures to the holidays of US_FUTURES. TABLE goes by `code`. */
  readonly holidayRule: "US_SHARES" | "US_FUTURES" | "TABLE" | null;
  /** A user's list, ascending. */
  readonly holidays: readonly Day[];
}

const SATURDAY_AND_SUNDAY = [6, 0];
const FRIDAY_AND_SATURDAY = [5, 6];
const THURSDAY_AND_FRIDAY = [4, 5];

function span(text: string) {
  const [open, close] = text.split("-").map(parseClock);
  return { open, close };
}

function before(date: string, hours: string, weekend = SATURDAY_AND_SUNDAY) {
  return { before: parseDay(date), ...span(hours), weekend };
}

function market(code: string, name: string, timeZone: string, hours: string, rest?: Partial<Exchange>): Exchange {
  const usual = { weekend: SATURDAY_AND_SUNDAY, earlier: [], holidayRule: "TABLE" as const, holidays: [] };
  return { code, name, timeZone, builtIn: true, ...span(hours), ...usual, ...rest };
}

const india = { earlier: [before("2010-01-04", "09:55-15:30"), before("2010-10-18", "09:00-15:30")] };
const usShares = { holidayRule: "US_SHARES" } as const;

/** By code. docs/exchanges.md names the source, and the hours that are in doubt. */
export const BUILT_IN_EXCHANGES: readonly Exchange[] = [
  market("BVMF", "B3", "America/Sao_Paulo", "10:00-17:00", {
    followsNewYork: ["close"],
    earlier: [before("2019-11-04", "10:00-17:00")],
  }),
  market("XAMS", "Euronext Amsterdam", "Europe/Amsterdam", "09:00-17:30"),
  market("XASX", "Australian Securities Exchange", "Australia/Sydney", "10:00-16:00"),
  market("XBOM", "BSE", "Asia/Kolkata", "09:15-15:30", india),
  market("XBRU", "Euronext Brussels", "Europe/Brussels", "09:00-17:30"),
  market("XBUE", "Bolsas y Mercados Argentinos", "America/Argentina/Buenos_Aires", "11:00-17:00"),
  market("XCBO", "Cboe Options Exchange", "America/Chicago", "08:30-15:15", usShares),
  market("XCBT", "Chicago Board of Trade, grains", "America/Chicago", "08:30-13:20", {
    holidayRule: "US_FUTURES",
    earlier: [before("2012-06-25", "09:30-13:15"), before("2013-04-08", "09:30-14:00")],
  }),
  market("XETR", "Xetra", "Europe/Berlin", "09:00-17:30"),
  market("XHKG", "Hong Kong Exchanges", "Asia/Hong_Kong", "09:30-16:00", {
    earlier: [before("2011-03-07", "10:00-16:00")],
  }),
  market("XIST", "Borsa Istanbul", "Europe/Istanbul", "10:00-18:00", {
    earlier: [before("2009-10-19", "09:30-17:00"), before("2016-04-01", "09:30-17:30")],
  }),
  market("XJSE", "Johannesburg Stock Exchange", "Africa/Johannesburg", "09:00-17:00"),
  market("XKAR", "Pakistan Stock Exchange", "Asia/Karachi", "09:32-15:30", { friday: span("09:17-16:30") }),
  market("XKLS", "Bursa Malaysia", "Asia/Kuala_Lumpur", "09:00-17:00"),
  market("XKRX", "Korea Exchange", "Asia/Seoul", "09:00-15:30", { earlier: [before("2016-08-01", "09:00-15:00")] }),
  market("XLON", "London Stock Exchange", "Europe/London", "08:00-16:30"),
  market("XMAD", "Bolsa de Madrid", "Europe/Madrid", "09:00-17:30"),
  market("XMEX", "Bolsa Mexicana de Valores", "America/Mexico_City", "08:30-15:00", {
    followsNewYork: ["open", "close"],
  }),
  market("XMOS", "Moscow Exchange", "Europe/Moscow", "10:00-18:45"),
  market("XNAS", "Nasdaq", "America/New_York", "09:30-16:00", usShares),
  market("XNSE", "National Stock Exchange of India", "Asia/Kolkata", "09:15-15:30", india),
  market("XNYS", "New York Stock Exchange", "America/New_York", "09:30-16:00", usShares),
  market("XPAR", "Euronext Paris", "Europe/Paris", "09:00-17:30"),
  market("XSAU", "Saudi Exchange", "Asia/Riyadh", "10:00-15:00", {
    weekend: FRIDAY_AND_SATURDAY,
    earlier: [
      before("2013-06-29", "11:00-15:30", THURSDAY_AND_FRIDAY),
      before("2016-04-03", "11:00-15:30", FRIDAY_AND_SATURDAY),
    ],
  }),
  market("XSES", "Singapore Exchange", "Asia/Singapore", "09:00-17:00"),
  market("XSHE", "Shenzhen Stock Exchange", "Asia/Shanghai", "09:30-15:00"),
  market("XSHG", "Shanghai Stock Exchange", "Asia/Shanghai", "09:30-15:00"),
  market("XSWX", "SIX Swiss Exchange", "Europe/Zurich", "09:00-17:30"),
  market("XTAI", "Taiwan Stock Exchange", "Asia/Taipei", "09:00-13:30"),
  market("XTKS", "Tokyo Stock Exchange", "Asia/Tokyo", "09:00-15:30", {
    earlier: [before("2024-11-05", "09:00-15:00")],
  }),
  market("XTSE", "Toronto Stock Exchange", "America/Toronto", "09:30-16:00"),
];

const byCode = new Map(BUILT_IN_EXCHANGES.map((exchange) => [exchange.code, exchange]));

export function builtInExchange(code: string): Exchange | null {
  return byCode.get(code) ?? null;
}

/**
 * The symbols of each exchange, as Yahoo, Stooq, FRED and the Oxford-Man library write them. A bare name also stands
 * for itself after ^ or a dot. One with a caret needs it, since without it the name may be a share's. `*` is any ticker.
 */
const SYMBOLS: Readonly<Record<string, string>> = {
  BVMF: "BVSP IBOV ^BVP *.SA",
  XAMS: "AEX *.AS",
  XASX: "AORD AXJO ^AOR *.AX",
  XBOM: "BSESN SENSEX ^SNX *.BO",
  XBRU: "BFX BEL20 *.BR",
  XBUE: "MERV ^MRV *.BA",
  XCBO: "VIX VXN VXD VIXCLS VXNCLS VXDCLS",
  XCBT: "CORN ZC=F ZC.F",
  XETR: "GDAXI DAX STOXX50E *.DE",
  XHKG: "HSI *.HK",
  XIST: "XU100 *.IS",
  XJSE: "JTOPI *.JO",
  XKAR: "KSE *.KA",
  XKLS: "KLSE KLCI *.KL",
  XKRX: "KS11 KOSPI *.KS",
  XLON: "FTSE UKX *.L *.UK",
  XMAD: "IBEX *.MC",
  XMEX: "MXX ^IPC *.MX",
  XMOS: "RTSI ^RTS *.ME",
  XNAS: "IXIC NDX SOX ^NDQ NASDAQCOM NASDAQ100",
  XNSE: "NSEI *.NS",
  XNYS: "SPX GSPC SP500 SPY DJI DJIA RUT *.US",
  XPAR: "FCHI ^CAC *.PA",
  XSAU: "TASI *.SR",
  XSES: "STI *.SI",
  XSHE: "*.SZ",
  XSHG: "SSEC ^SHC *.SS",
  XSWX: "SSMI ^SMI *.SW",
  XTAI: "TWII TAIEX ^TWSE *.TW",
  XTKS: "N225 NIKKEI225 ^NKX *.T *.JP",
  XTSE: "GSPTSE ^TSX *.TO",
};

const codeBySymbol = new Map(
  Object.entries(SYMBOLS).flatMap(([code, symbols]) => symbols.split(" ").map((symbol) => [symbol, code] as const)),
);

/** The code of the exchange of a well-known symbol, in any letter case. */
export function exchangeCodeOfSymbol(symbol: string): string | null {
  const name = symbol.toUpperCase();
  return (
    codeBySymbol.get(name) ??
    codeBySymbol.get(name.replace(/^[.^]/, "")) ??
    codeBySymbol.get(name.replace(/^.+\./, "*.")) ??
    null
  );
}

/** The hours that were in force on a day. */
export function hoursOn(exchange: Exchange, day: Day): Hours {
  return exchange.earlier.find((hours) => day < hours.before) ?? exchange;
}
