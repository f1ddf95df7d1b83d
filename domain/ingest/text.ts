import { DomainError, type Notice } from "../errors.ts";
import { readWrittenDate } from "./date-text.ts";
import { quoted } from "./grid.ts";
import { headingOf } from "./headers.ts";
import { isNumber } from "./numbers.ts";
import { option } from "./options.ts";

const CODE_PAGES = [1252, 1250, 1251, 1254, 1253, 1255, 1256, 874]
  .map((page) => `windows-${page}`)
  .concat("shift_jis", "gbk", "big5", "euc-kr", "macintosh");
const HEAD_BYTES = 8_192;

function decodeAs(encoding: string, bytes: Uint8Array): string {
  const decoder = new TextDecoder(encoding);
  // As a stream, since some versions of Node otherwise take Windows-1252 for Latin-1 and lose the euro sign.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** By its byte-order mark, or by the zero bytes that digits have in it. */
function utf16Of(bytes: Uint8Array): string | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const head = bytes.subarray(0, HEAD_BYTES);
  const [even, odd] = [0, 1].map((side) => head.filter((byte, i) => byte === 0 && i % 2 === side).length);
  return odd > head.length / 4 && even < odd / 4
    ? "utf-16le"
    : even > head.length / 4 && odd < even / 4
      ? "utf-16be"
      : null;
}

/** How many of the cells that are not ASCII make sense as headers, dates or numbers. */
function sense(text: string): number {
  const cells = text.split(/[,;\t|"\r\n]/).filter((cell) => /[^ -~]/.test(cell));
  const isKnown = (cell: string) => {
    const heading = headingOf(cell);
    return (heading && !heading.owner && heading.role !== "change") || isNumber(cell) || readWrittenDate(cell);
  };
  return cells.filter((cell) => !cell.includes("\ufffd") && isKnown(cell.trim())).length;
}

export function decodeText(bytes: Uint8Array, given: string | null | undefined, notices: Notice[]): string {
  try {
    const encoding = given ?? utf16Of(bytes);
    return encoding ? decodeAs(encoding, bytes) : new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    if (given != null) {
      throw new DomainError("UNKNOWN_ENCODING", `${quoted(given)} is not an encoding. Give one such as windows-1250.`);
    }
  }
  const head = bytes.subarray(0, HEAD_BYTES);
  const foreign = decodeAs("utf-8", head).replace(/\p{ASCII}/gu, "");
  const hasStrayBytes = foreign.replaceAll("\ufffd", "").length > foreign.length / 2;
  const pages = hasStrayBytes ? ["utf-8", ...CODE_PAGES] : CODE_PAGES;
  const scores = pages.map((page) => sense(decodeAs(page, head)));
  const page = pages[scores.indexOf(Math.max(...scores))];
  const message = `The file is not valid UTF-8, and was read as ${page}. If names look wrong, set ${option("encoding")}.`;
  notices.push({ code: "ENCODING_INFERRED", message });
  return decodeAs(page, bytes);
}
