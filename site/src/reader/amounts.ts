import { type DecimalMark, readDigits } from "../model/typed.ts";
import { UNCALCULATED } from "./sheet.ts";

/** Marks the letters after it as a currency, where a workbook says that they are one. */
export const OTHER_CURRENCY = "¤";

const CURRENCY =
  /¤\p{L}+|(?:[A-Z]{1,2})?\p{Sc}|(?<![A-Za-z])(?:EUR|USD|GBP|CHF|DKK|SEK|NOK|ISK|PLN|CZK|HUF|RON|JPY|CNY|RMB|INR|AUD|CAD|NZD|BRL|MXN|ZAR|RUB|TRY|KRW|SGD|HKD|[kK]r\.?|Kč|zł|Ft|Fr\.|Rs\.?)(?![A-Za-z])/gu;
const PLAIN = /^\d+$/;
const UNIT = /(?<=\d)\s?(k|m|mn|mio\.?|b|bn)$/i;
const POWERS_OF_UNITS: Record<string, number> = { k: 3, m: 6, b: 9 };

/** The cell without its currency, with an accountant's minus moved to the front. */
function bare(cell: string): string {
  const text = cell
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"))
    .replace(/^'|^="|"$/g, "")
    .replace(CURRENCY, "")
    .trim()
    .replace(/[.,]-{1,2}$/, "");
  const negative = /^\((.*)\)$|^(.*\d)\s*-$|^[-−–]\s*(.*)$/.exec(text);
  return negative ? `-${(negative[1] ?? negative[2] ?? negative[3] ?? "").trim()}` : text;
}

export function readAmount(cell: string, mark: DecimalMark): number | undefined {
  if (PLAIN.test(cell) || (mark === "." && /^\d+\.\d+$/.test(cell)))
    return cell.length < 100 ? Number(cell) : undefined;
  if (cell.length >= 100) return undefined;
  const text = bare(cell);
  const power = POWERS_OF_UNITS[UNIT.exec(text)?.[1]?.[0]?.toLowerCase() ?? ""];
  const value = readDigits(text.replace(UNIT, ""), mark);
  return value && power ? Number((value * 10 ** power).toPrecision(15)) : value;
}

export const hasUnit = (cell: string): boolean => /\p{L}/u.test(cell) && UNIT.test(bare(cell));

export const anyAmount = (cell: string): number | undefined => readAmount(cell, ".") ?? readAmount(cell, ",");

export const looksLikeAmount = (cell: string): boolean => anyAmount(cell) !== undefined;

export const isErrorValue = (cell: string): boolean => /^#[A-Z][A-Z/0_]+[!?]?$/.test(cell);

export const isMissing = (cell: string): boolean =>
  /^(|[-–—.?]+|n\/?a|nan|null|none|nil)$/i.test(cell) || isErrorValue(cell) || cell === UNCALCULATED;

const CODES_OF_SYMBOLS: Record<string, string> = { "€": "EUR", "£": "GBP", US$: "USD", $: "USD" };

export function currencyOf(cell: string): string | undefined {
  const written = /^[\d.,]*$/.test(cell) ? undefined : cell.match(CURRENCY)?.[0];
  return written && (CODES_OF_SYMBOLS[written] ?? written.replace(OTHER_CURRENCY, ""));
}

export interface MarkEvidence {
  point: number;
  comma: number;
  /** A cell that reads both ways, such as 1,234. */
  ambiguous?: string;
}

/** Counts the cells that can be read with only one of the two decimal marks. */
export function weighMarks(cells: string[]): MarkEvidence {
  const evidence: MarkEvidence = { point: 0, comma: 0 };
  for (const cell of cells) {
    if (/^\d+\.(\d{1,2}|\d{4,})$/.test(cell)) evidence.point++;
    else if (!PLAIN.test(cell)) {
      const [withPoint, withComma] = [readAmount(cell, "."), readAmount(cell, ",")];
      if (withPoint === withComma) continue;
      if (withComma === undefined) evidence.point++;
      else if (withPoint === undefined) evidence.comma++;
      else evidence.ambiguous ??= cell;
    }
  }
  return evidence;
}
