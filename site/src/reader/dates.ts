import { range } from "d3-array";

/** What comes first in a date such as 03/04/05. */
export type DateOrder = "day" | "month" | "year";

/** What a column's name says that it holds, which lets a bare number be a date. */
export type DateHint = "none" | "date" | "year";

/** The days that a cell covers, counted from 1970: one day, a month, a quarter or a year. */
export interface Period {
  from: number;
  to: number;
}

const DAY = 86_400_000;
const MONTHS = [
  /^(jan|ene|gen|jän)/,
  /^(feb|fév|fev)/,
  /^(mar|mär|mrz|mrt|maa)/,
  /^(apr|avr|abr)/,
  /^(may|mai|maj|mei|mag)/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^(aug|aoû|aou|ago)/,
  /^(sep|set)/,
  /^(oct|okt|ott|out)/,
  /^nov/,
  /^(dec|dez|déc|dic|des)/,
];
export const EXCEL_EPOCH = -25569;

function period(year: number, month?: number, day?: number): Period | undefined {
  const full = year < 100 ? year + (year + 2000 > new Date().getFullYear() + 1 ? 1900 : 2000) : year;
  const from = new Date(Date.UTC(full, (month ?? 1) - 1, day ?? 1));
  if (full < 1800 || full > 2200 || from.getUTCMonth() !== (month ?? 1) - 1 || from.getUTCDate() !== (day ?? 1)) return;
  const to = day ? from.getTime() + DAY : Date.UTC(full, month ?? 12, 1);
  return { from: from.getTime() / DAY, to: to / DAY };
}

let calendarWords: string[] | undefined;

/** Whether a word is the name of a month or a weekday, or the start of one, in a language whose months are known. */
function isCalendarWord(word: string): boolean {
  calendarWords ??= ["en", "de", "de-AT", "fr", "es", "it", "pt", "nl", "da", "sv", "nb", "id"]
    .flatMap((language) => {
      const { format } = new Intl.DateTimeFormat(language, { weekday: "long", month: "long", timeZone: "UTC" });
      // The first days of a leap year's months fall on all seven weekdays.
      return range(MONTHS.length).flatMap(
        (month) =>
          format(Date.UTC(2000, month))
            .toLowerCase()
            .match(/\p{L}+/gu) ?? [],
      );
    })
    .concat("mrz", "mrt", "fevrier", "aout", "decembre", "maerz", "setiembre", "the", "den", "del");
  return calendarWords.some((name) => name.startsWith(word));
}

/** A name that only holds a date, as "Gale 2 (April 2015)" does, is none. */
function withMonthName(text: string): Period | undefined {
  const written = text.toLowerCase().match(/\p{L}{3,}/gu) ?? [];
  const words = written.map((word) => MONTHS.findIndex((name) => name.test(word)));
  const month = (words.findLast((index) => index >= 0) ?? -1) + 1;
  const [first, second, third] = text.match(/\d+/g) ?? [];
  if (!month || !first || third || !written.every(isCalendarWord)) return undefined;
  if (!second) return period(Number(first), month);
  return first.length === 4
    ? period(Number(first), month, Number(second))
    : period(Number(second), month, Number(first));
}

function quarter(text: string): Period | undefined {
  const after = /^(\d{4}|\d\d)[-/. ]?[QKT]([1-4])$/i.exec(text);
  const before = /^(?:[QKT]([1-4])|([1-4])[QT])[-/. ']*(\d{4}|\d\d)$/i.exec(text);
  if (!after && !before) return undefined;
  const year = Number(after?.[1] ?? before?.[3]);
  const lastMonth = 3 * Number(after?.[2] ?? before?.[1] ?? before?.[2]);
  const [first, last] = [period(year, lastMonth - 2), period(year, lastMonth)];
  return first && last && { from: first.from, to: last.to };
}

/** A year such as 2019/20 is taken for the first of its two. */
function separated(parts: (string | undefined)[], order: DateOrder): Period | undefined {
  const [a = 0, b = 0, c = 0] = parts.map(Number);
  const yearFirst = parts[0]?.length === 4;
  if (parts[2] === undefined) {
    if (yearFirst) return period(a, b) ?? ((a + 1) % 100 === b % 100 ? period(a) : undefined);
    return parts[1]?.length === 4 ? period(b, a) : undefined;
  }
  if (yearFirst || order === "year") return c > 0 ? period(a, b, c) : undefined;
  return order === "day" ? period(c, b, a) : period(c, a, b);
}

function bareNumber(text: string, hint: DateHint): Period | undefined {
  const part = (from: number, to?: number): number => Number(text.slice(from, to));
  if (/^(19|20)\d\d$/.test(text) || (hint === "year" && text.length <= 2)) return period(part(0));
  if (/^(19|20)\d{6}$/.test(text)) return period(part(0, 4), part(4, 6), part(6));
  if (/^(19[7-9]|20\d)\d{3}$/.test(text)) return period(part(0, 4), part(4));
  if (hint !== "none" && /^1[0-8]\d{8}(\d{3})?$/.test(text)) {
    const from = Math.floor((1000 * part(0, 10)) / DAY); // seconds or milliseconds since 1970
    return { from, to: from + 1 };
  }
  if (hint === "none" || !/^[1-5]\d{4}([.,]\d+)?$/.test(text)) return undefined;
  const from = Number.parseInt(text, 10) + EXCEL_EPOCH; // a spreadsheet's count of days
  return { from, to: from + 1 };
}

export function readDate(cell: string, order: DateOrder, hint: DateHint): Period | undefined {
  if (cell.length > 60) return undefined;
  const text = cell
    .replace(/^'/, "")
    .replace(/^(\d+)[.,]0+$/, "$1")
    .replace(/[T ,:]+\d{1,2}:\d\d.*$/, "")
    .replace(/^(\d{4})M(\d\d?)$/, "$1-$2");
  const numbers = /^(\d{1,4})\s?[-/.年]\s?(\d{1,4})(?:\s?[-/.月]\s?(\d{1,4})[.日]?|月)?$/.exec(text);
  if (numbers) return /^\d+\.\d+$/.test(text) && hint === "none" ? undefined : separated(numbers.slice(1), order);
  if (/^\d+([.,]\d+)?$/.test(text)) return bareNumber(text, hint);
  return /\p{L}{3}/u.test(text) ? withMonthName(text) : quarter(text);
}

/** Such as 2008-09, which alone could be a month. */
export function isFiscalYear(cell: string): boolean {
  const [, first, second] = /^(\d{4})\s?[-/]\s?(?:\d\d)?(\d\d)$/.exec(cell) ?? [];
  return (Number(first) + 1) % 100 === Number(second);
}

const ORDERS = ["day", "month", "year"] as const;

export const looksLikeDate = (cell: string, hint: DateHint = "none"): boolean =>
  ORDERS.some((order) => readDate(cell, order, hint));

/** The orders that fit the most cells and give different dates, with a cell that shows the difference. */
export function weighOrders(cells: string[], hint: DateHint): { orders: DateOrder[]; example: string } {
  const open = cells.filter((cell) => /^'?\d\d?\s?[-/.]\s?\d\d?\s?[-/.]/.test(cell));
  const readings = ORDERS.map((order) => {
    const days = open.flatMap((cell) => readDate(cell, order, hint)?.from ?? []);
    const span = days.reduce((a, b) => Math.max(a, b), -Infinity) - days.reduce((a, b) => Math.min(a, b), Infinity);
    return { order, fitted: days.length, span };
  });
  const best = readings.filter(({ fitted }) => fitted === Math.max(...readings.map((each) => each.fitted)));
  // Days of the month, read as years, spread over three decades. So the year comes first only if that is more compact.
  const orders = best
    .filter(({ order, span }) => order !== "year" || best.every((other) => other.order === order || span < other.span))
    .map(({ order }) => order);
  const example = open.find((cell) => new Set(orders.map((order) => readDate(cell, order, hint)?.from)).size > 1);
  return example ? { orders, example } : { orders: [orders[0] ?? "day"], example: "" };
}

/** Such as 2019.5 for the middle of 2019. */
export function decimalYear(day: number): number {
  const year = new Date(day * DAY).getUTCFullYear();
  const [start, end] = [Date.UTC(year, 0), Date.UTC(year + 1, 0)];
  return year + (day * DAY - start) / (end - start);
}

export const isoDay = (day: number): string => new Date(day * DAY).toISOString().slice(0, 10);
