import type { ColumnName } from "../series/series.ts";
import { type Cell, folded } from "./grid.ts";

/** `change` is a provider's percent change, and `other` a known column that is never a series. */
export type Role = ColumnName | "date" | "time" | "symbol" | "change" | "other";

/** The headers of each role, without spaces or punctuation. Where a file has two of a role, the earlier here wins. */
const WORDS: Readonly<Record<Role, string>> = {
  date: `date dates tradedate tradingdate observationdate datetime timestamp day tradingday dateid dtyyyymmdd dt ds
    asofdate effectivedate exchangedate pricedate gmttime localtime timeperiod data datum fecha tarih tanggal tarikh
    dato päivämäärä pvm ngày дата ημερομηνία תאריך تاريخ التاريخ วันเดือนปี วันที่ तारीख 日付 日付け 日期 交易日期 날짜 일자
    dlycaldt mthcaldt caldt trddt idxtrd01 基準日`,
  time: "time hour uhrzeit zeit heure hora ora czas godzina tijd saat время 時刻 时间 時間 시간",
  symbol: `symbol ticker sym tickersymbol symbols security ric instrument seriesid tscode code símbolo symbole simbolo
    тикер 代码 代碼 コード 종목코드 證券代號 证券代码 stkcd indexcd permno stock name`,
  open: `open openprice opening openingprice pxopen first abrir öffnen aperto abertura apertura ouverture ouv eröffnung eröffn eröffnungskurs
    erster otwarcie açılış öppen öppning öppningskurs avaus åbning åpning pembukaan buka mở mởcửa откр открытие άνοιγμα
    פתיחה שערפתיחה سعرالفتح افتتاح ราคาเปิด खुला 始値 开盘 开盘价 開盤 開盤價 開市 시가 오픈
    openprc dlyopen opnprc opnindex idxtrd02 mopnprc 開盤指數 日开盘价`,
  high: `high highprice highest dayhigh pxhigh max maximum alto élevé máxima máximo massimo plushaut haut hoch tageshoch höchstkurs
    najwyższy hoog hoogste yüksek högst högsta ylin høj høy tertinggi tinggi cao макс максимум υψηλό גבוה عالي أعلى
    สูงสุด ราคาสูงสุด उच्च 高値 高 最高 最高价 最高價 고가
    askhi dlyhigh hiprc hiindex idxtrd03 最高指數 日最高价`,
  low: `low lowprice lowest daylow pxlow min minimum baixo bajo faible mínima mínimo plusbas bas tief tagestief tiefstkurs najniższy laag
    laagste düşük lägst lägsta alin lav terendah rendah thấp мин минимум χαμηλό נמוך منخفض أدنى ต่ำสุด ราคาต่ำสุด निम्न
    安値 低 最低 最低价 最低價 저가 bidlo dlylow loprc loindex idxtrd04 最低指數 日最低价`,
  close: `close closeprice closing closingprice closelast pxlast pxclose closeclosepriceadjustedforsplits fechamento
    cierre cerrar clôture fermeture fermer schluss schlusskurs chiusura zamknięcie slot slotkoers kapanış stängning
    stängningskurs slutkurs penutupan tutup đóngcửa закрытие закр κλείσιμο נעילה إغلاق ราคาปิด 終値 收盘 收盘价 收盤 收盤價 收市 종가
    prc dlyprc mthprc dlyclose altprc clsprc clsindex idxtrd05 mclsprc 收盤指數 發行量加權股價指數 日收盘价
    settle settlement settlementprice pxsettle last lastprice price último última dernier zuletzt letzter ostatnio laatste
    şimdi son senaste viimeisin viim seneste siste terakhir lầncuối цена посл τελευταία τελευταίο τιμή שער שעראחרון
    اخرسعر السعر ล่าสุด मूल्य कीमत 현재가 kurs koers cours prix precio preço prezzo preis prijs pris cena fiyat harga nav
    indexvalue indexlevel level value obsvalue valor valeur valore wert rate`,
  adjustedClose: `adjclose adjustedclose closeadj adjusted adjcloseprice adjustedcloseprice adjustedprice adjprice
    adjcloseadjustedclosepriceadjustedforsplitsanddividendandorcapitalgaindistributions fechamentoajustado
    cierreajus berichtigterkurs coursdeclôtureajusté chiusuraagg cierreajustado clôtureajustée coursajusté adjschluss bereinigterschlusskurs chiusuraaggiustata 調整後終値 수정종가
    adjprcwd adjprcnd 考虑现金红利再投资的收盘价的可比价格`,
  volume: `volume tickvol tickvolume pxvolume vol totalvolume sharestraded volumen volym volyymi wolumen wol hac hacim
    kl объём όγκος נפח الحجم حجم ปริมาณ 出来高 交易量 成交量 거래량 dlyvol dnshrtrd idxtrd06 成交股數`,
  logReturn: `logreturn logreturns logret return returns ret dailyreturn dailyreturns percentreturn pctreturn returnpct
    retorno rendimiento rendement rendite rendimento stopazwrotu доходность 收益率 수익률
    simplereturn simplereturns simpleret arithmeticreturn discretereturn holdingperiodreturn dlyret mthret retx dlyretx
    mthretx dretwd dretnd wretwd mretwd mretnd retindex`,
  realizedVariance: "realizedvariance realisedvariance rv rv5 rv5min rvar rv5ss rv10 rv10ss",
  bipowerVariation: "bipowervariation bipower bv bpv bv5 bpv5 bvss bv5ss",
  realizedQuarticity: "realizedquarticity realisedquarticity quarticity rq rq5",
  positiveSemivariance: "positivesemivariance rsp rspos",
  negativeSemivariance: "negativesemivariance rsn rsneg rsv rs5",
  change: `change chg pctchange changepct pctchg percentchange changepercent chgpct1d var variation variación variação
    variazione veränderung zmiana fark perubahan thayđổi förändring muutos изм 変化率 前日比 涨跌幅 升跌 변동 changeratio`,
  other: `per openint openinterest oi lop spread dividends dividend stocksplits splits capitalgains turnover vwap trades
    nobs currency unnamed0 opentoclose medrv rkparzen rktwoscale rkth2 rsvss realtimestart realtimeend
    permco shrcd exchcd siccd shrout cfacpr cfacshr dlycumfacpr dlycap dnvaltrd dsmvosd dsmvtll markettype trdsta
    成交金額 成交筆數 漲跌價差`,
};

/** Beside one of these, a word of a role means something else: "Prev Close", "close_time", "52 Week High". */
const QUALIFIERS =
  /^(prev|previous|prior|time|date|to|bid|ask|change|chg|pct|week|52|52w|year|adj|lag|log|avg|average|total|interest)$/;

export interface Heading {
  readonly role: Role;
  /** Lower is better, among the columns of one role. */
  readonly rank: number;
  /** What stands beside the role's word: VIX in "VIX Close". */
  readonly owner?: string;
}

const keyOf = (text: string) => folded(text).replace(/[^\p{L}\p{N}]/gu, "");

const HEADINGS = new Map(
  Object.entries(WORDS).flatMap(([role, words]) =>
    words.split(/\s+/).map((word, rank): [string, Heading] => [keyOf(word), { role: role as Role, rank }]),
  ),
);

/** The role of a header's word at either end of it, as in "GSPC.Adjusted" and "Close_AAPL". */
function ownedHeading(title: string): Heading | null {
  const words = [...title.matchAll(/[^\s_.:,'"()|/]+/g)];
  const textOf = (part: typeof words) =>
    title.slice(part[0].index, part[part.length - 1].index + part[part.length - 1][0].length);
  for (let length = Math.min(3, words.length - 1); length >= 1; length--) {
    for (const [own, rest] of [
      [words.slice(-length), words.slice(0, -length)],
      [words.slice(0, length), words.slice(length)],
    ]) {
      const heading = HEADINGS.get(keyOf(textOf(own)));
      if (!heading || ["symbol", "other"].includes(heading.role)) continue;
      const qualified = heading.role !== "date" && rest.some(([word]) => QUALIFIERS.test(word.toLowerCase()));
      return qualified ? { role: "other", rank: 0 } : { ...heading, owner: textOf(rest) };
    }
  }
  return null;
}

/** What a header says its column holds, or null where it is not a known one. */
export function headingOf(cell: Cell): Heading | null {
  if (typeof cell !== "string" || cell.length > 160) return null;
  // Without a number in front, as in "4. close", or a unit behind, as in "Close (USD)".
  const title = cell.replace(/^\d\.\s/, "").replace(/(?<=.)[([][^)\]]*[)\]]$/, "");
  const heading = HEADINGS.get(keyOf(cell)) ?? HEADINGS.get(keyOf(title)) ?? ownedHeading(title);
  const isPercent = cell.includes("%") && heading?.role !== "logReturn" && (!heading || title.includes("%"));
  return isPercent && !/\d\s?%/.test(cell) && title === cell ? { role: "change", rank: 0 } : heading;
}

export function sameTitle(a: Cell, b: Cell): boolean {
  return a === b || (keyOf(String(a)) !== "" && keyOf(String(a)) === keyOf(String(b)));
}
