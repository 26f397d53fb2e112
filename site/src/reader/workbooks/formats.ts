// What a workbook's number formats and formulas say about a cell.
import { currencyOf, OTHER_CURRENCY } from "../amounts.ts";
import { EXCEL_EPOCH, isoDay } from "../dates.ts";

/** Turns a stored number into the text that its format means. */
export type Format = (value: number) => string;

const DAYS_FROM_1900_TO_1904 = 1462;
const LAST_DAY_OF_9999 = 2_958_465;

/** How much of an ISO date is shown. A year or a month then counts whole. */
export const SHOWN = { year: 4, month: 7, day: 10 } as const;

/** The built-in formats of dates (ECMA-376, 18.8.30), of which 17 is mmm-yy. */
function builtInCode(id: number): string {
  if (id === 17) return "mmm-yy";
  return (id >= 14 && id <= 16) || id === 22 || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? "yyyy-mm-dd" : "";
}

// A fourth decimal keeps a true number from reading as 1.234 thousand.
export const plain: Format = (value) => String(value).replace(/\.\d{3}$/, "$&0");

export function inCurrency(name: string): Format {
  const written = currencyOf(name) ? name : OTHER_CURRENCY + name.replace(/\P{L}/gu, "");
  return (value) => `${written} ${plain(value)}`;
}

/** The currencies that share the sign $, by the locale that a format names. */
const DOLLARS = new Map(
  Object.entries({
    C09: "AUD",
    1009: "CAD",
    C0C: "CAD",
    1409: "NZD",
    1004: "SGD",
    4809: "SGD",
    "80A": "MXN",
    "2C0A": "ARS",
    "340A": "CLP",
    "240A": "COP",
  }),
);

/** A currency stands in brackets, as in [$CHF-807], in quotation marks, or alone. */
function currencyIn(code: string): string | undefined {
  const [, tagged = "", locale = ""] = /\[\$([^\]-]+)-?0*([^\]]*)/.exec(code) ?? [];
  return (
    (tagged === "$" && DOLLARS.get(locale.toUpperCase())) ||
    tagged.trim() ||
    currencyOf(
      code
        .replace(/\[[^\]]*\]|_./g, " ")
        .replaceAll("\\", "")
        .replaceAll('"', " "),
    )
  );
}

/** The format with a number, and with a code unless it is built in. */
export function formatOf(id: number, given: string | undefined, from1904: boolean): Format {
  const code = given ?? builtInCode(id);
  const letters = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|standard|general/gi, "");
  if (!/[dy]|mmm/i.test(letters) || /[#0?]/.test(letters.replace(/s\.0+/, ""))) {
    const currency = currencyIn(code);
    return currency ? inCurrency(currency) : plain;
  }
  const epoch = EXCEL_EPOCH + (from1904 ? DAYS_FROM_1900_TO_1904 : 0);
  const shown = /[dh]/i.test(letters) ? SHOWN.day : /m/i.test(letters) ? SHOWN.month : SHOWN.year;
  return (days) => (days >= 0 && days <= LAST_DAY_OF_9999 ? isoDay(days + epoch).slice(0, shown) : plain(days));
}

export const columnOf = (reference: string): number =>
  [...reference.replace(/[^A-Z]/g, "")].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0) - 1;

/** Whether a formula reads several rows of its own column, as a total does. One that adds across a row, or from another sheet, may be a claim. */
export function addsUpColumn(formula: string, column: number): boolean {
  if (/^[=+]*(SUBTOTAL|AGGREGATE)\([^!]*$/i.test(formula)) return true;
  const ranges = formula.replaceAll("$", "").matchAll(/(?<![!\w])([A-Z]+)(\d+):([A-Z]+)(\d+)/g);
  return [...ranges].some(
    ([, from = "", top, to = "", bottom]) => top !== bottom && columnOf(from) <= column && column <= columnOf(to),
  );
}
