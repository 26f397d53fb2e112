export type DateOrder = "day" | "month";

/** The days that a cell covers, counted from 1970: one day, a month or a year. */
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
const EXCEL_EPOCH = -25569;

function period(year: number, month?: number, day?: number): Period | undefined {
  const full = year < 100 ? year + (year + 2000 > new Date().getFullYear() + 1 ? 1900 : 2000) : year;
  const from = new Date(Date.UTC(full, (month ?? 1) - 1, day ?? 1));
  if (full < 1800 || full > 2200 || from.getUTCMonth() !== (month ?? 1) - 1 || from.getUTCDate() !== (day ?? 1)) return;
  const to = day ? from.getTime() + DAY : Date.UTC(full, month ?? 12, 1);
  return { from: from.getTime() / DAY, to: to / DAY };
}

function withMonthName(text: string): Period | undefined {
  const words = (text.toLowerCase().match(/\p{L}{3,}/gu) ?? []).map((word) =>
    MONTHS.findIndex((name) => name.test(word)),
  );
  const month = (words.findLast((index) => index >= 0) ?? -1) + 1;
  const [first, second, third] = text.match(/\d+/g) ?? [];
  if (!month || !first || third) return undefined;
  if (!second) return period(Number(first), month);
  return first.length === 4
    ? period(Number(first), month, Number(second))
    : period(Number(second), month, Number(first));
}

/** With serial, a number such as 29223 is a spreadsheet's count of days. */
export function readDate(cell: string, order: DateOrder, serial = false): Period | undefined {
  if (cell.length > 60) return undefined;
  const text = cell
    .replace(/^'/, "")
    .replace(/^(\d+)[.,]0+$/, "$1")
    .replace(/[T ,]+\d{1,2}:\d\d.*$/, "");
  const numbers = /^(\d{1,4})\s?[-/.年]\s?(\d{1,4})(?:\s?[-/.月]\s?(\d{1,4})[.日]?|月)?$/.exec(text);
  if (numbers) {
    const [a = 0, b = 0, c = 0] = numbers.slice(1).map(Number);
    const yearFirst = numbers[1]?.length === 4;
    if (numbers[3]) return yearFirst ? period(a, b, c) : order === "day" ? period(c, b, a) : period(c, a, b);
    if (text.includes(".") && !serial) return undefined;
    return yearFirst ? period(a, b) : numbers[2]?.length === 4 ? period(b, a) : undefined;
  }
  if (/^\d{4}$/.test(text)) return Number(text) >= 1900 && Number(text) <= 2100 ? period(Number(text)) : undefined;
  if (/^(19|20)\d{6}$/.test(text))
    return period(Number(text.slice(0, 4)), Number(text.slice(4, 6)), Number(text.slice(6)));
  if (serial && /^\d{5}([.,]\d+)?$/.test(text)) {
    const from = Number.parseInt(text, 10) + EXCEL_EPOCH;
    return { from, to: from + 1 };
  }
  return /\p{L}{3}/u.test(text) ? withMonthName(text) : undefined;
}

export const looksLikeDate = (cell: string): boolean => Boolean(readDate(cell, "day") ?? readDate(cell, "month"));

/** The order that more cells fit, or a cell that reads both ways if nothing tells them apart. */
export function weighOrders(cells: Iterable<string>): { order?: DateOrder; ambiguous?: string } {
  let [lead, ambiguous] = [0, undefined as string | undefined];
  for (const cell of cells) {
    const [byDay, byMonth] = [readDate(cell, "day"), readDate(cell, "month")];
    lead += Number(Boolean(byDay)) - Number(Boolean(byMonth));
    if (byDay && byMonth && byDay.from !== byMonth.from) ambiguous ??= cell;
  }
  if (lead === 0 && ambiguous) return { ambiguous };
  return { order: lead < 0 ? "month" : "day" };
}

export const isoDay = (day: number): string => new Date(day * DAY).toISOString().slice(0, 10);
