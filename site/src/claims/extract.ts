import type { DecimalMark } from "../model/typed.ts";
import { currencyOf, readAmount, weighMarks } from "./amounts.ts";
import { type DateOrder, isoDay, readDate, weighOrders } from "./dates.ts";
import type { Layout } from "./layout.ts";
import type { Sheet } from "./sheets.ts";

/** What the user has settled. Anything else is guessed, or asked about. */
export interface Choices {
  sheet?: number;
  amount?: number;
  date?: number;
  mark?: DecimalMark;
  order?: DateOrder;
  comma?: "separator" | "number";
}

export interface Question {
  key: "mark" | "order" | "comma";
  text: string;
  answers: { value: string; label: string }[];
}

export interface Extract {
  amounts: number[];
  /** Every row with something in it that gave no claim, by its number in the file. */
  leftOut: { row: number; reason: string; text: string }[];
  span?: { from: string; to: string; years: number };
  questions: Question[];
  notes: string[];
}

const SUMMARY =
  /^(grand |sub-? ?)?(totals?|totaal|totale|sum|summe|somme|suma|gesamt\w*|i alt|average|mean|count)\b( ?:|$| (of|for|claims|loss\w*|amount|\d))/i;

function chooseMark(sheet: Sheet, cells: string[], choices: Choices, result: Extract): DecimalMark | undefined {
  const { point, comma, ambiguous } = weighMarks(cells);
  if (!ambiguous && !(point && comma)) return comma ? "," : ".";
  if (Boolean(point) !== Boolean(comma)) return comma ? "," : ".";
  const example = ambiguous ?? "1,234";
  const reading = (mark: DecimalMark): string => `${example} is ${readAmount(example, mark)}`;
  result.questions.push({
    key: "mark",
    text: point
      ? "Some amounts have a decimal point and some a decimal comma. Which is meant?"
      : `How should ${example} be read?`,
    answers: [
      { value: ".", label: `Decimal point: ${reading(".")}` },
      { value: ",", label: `Decimal comma: ${reading(",")}` },
    ],
  });
  choices.mark ??= sheet.pointed && !point && !example.includes(",") ? "." : undefined;
  return choices.mark;
}

function readSpan(cells: string[], choices: Choices, result: Extract): void {
  const distinct = new Set(cells);
  const { order = choices.order, ambiguous } = weighOrders(distinct);
  if (ambiguous) {
    const reading = (tried: DateOrder): string => isoDay(readDate(ambiguous, tried)?.from ?? 0);
    result.questions.push({
      key: "order",
      text: `Which date is ${ambiguous}?`,
      answers: [
        { value: "day", label: `Day first: ${reading("day")}` },
        { value: "month", label: `Month first: ${reading("month")}` },
      ],
    });
  }
  if (!order) return;
  let [from, to] = [Infinity, -Infinity];
  for (const cell of distinct) {
    const period = readDate(cell, order, true);
    if (!period) continue;
    [from, to] = [Math.min(from, period.from), Math.max(to, period.to)];
    distinct.delete(cell);
  }
  const undated = cells.filter((cell) => distinct.has(cell));
  if (undated.length > 0)
    result.notes.push(`Claims kept without a readable date: ${undated.length}, such as "${undated[0]?.slice(0, 40)}".`);
  if (from < to) result.span = { from: isoDay(from), to: isoDay(to - 1), years: (to - from) / 365.25 };
}

export function extract(sheet: Sheet, layout: Layout, choices: Choices): Extract {
  const result: Extract = { amounts: [], leftOut: [], questions: [], notes: [] };
  const { rows } = sheet;
  const cells = rows.map((row, at) => (at < layout.firstRow ? "" : (row[layout.amount] ?? "")));
  const mark = chooseMark(sheet, cells, choices, result);
  if (!mark) return result;
  // A separator inside an amount shifts the cells, and would turn 1,234.5 into 1.
  const widths = rows
    .slice(layout.firstRow, layout.firstRow + 400)
    .map((row) => row.length)
    .filter((n) => n > 1)
    .sort((a, b) => a - b);
  const width = rows[layout.headerRow]?.length ?? widths[widths.length >> 2] ?? 1;
  const hasRowNames =
    widths.length > 0 &&
    widths.every((n) => n === width + 1) &&
    layout.amount < width &&
    !/^\d+$/.test(rows[layout.firstRow]?.[width] ?? "");
  const dates: string[] = [];
  const currencies = new Set<string | undefined>();
  let sum = 0;
  for (const [at, row] of rows.entries()) {
    if (at === layout.headerRow || !row.some(Boolean)) continue;
    const cell = cells[at] ?? "";
    const amount = readAmount(cell, mark);
    const date = row[layout.date] ?? "";
    const isLast = at >= rows.length - 5 || (layout.date >= 0 && !/\d/.test(date));
    let reason = "";
    if (at < layout.firstRow) reason = "above the table";
    else if (row.some((other) => other.charCodeAt(0) > 64 && SUMMARY.test(other))) reason = "a total";
    else if (row.length > width && !hasRowNames && row.slice(width).some(Boolean)) reason = "more cells than columns";
    else if (amount === undefined) reason = cell ? "not a number" : "no amount";
    else if (amount <= 0) reason = amount === 0 ? "zero" : "negative";
    else if (amount > 1e100 || amount < 1e-100) reason = "out of range";
    else if (isLast && result.amounts.length > 4 && Math.abs(amount - sum) <= 1e-4 * sum) reason = "a total";
    if (reason) {
      result.leftOut.push({ row: at + 1, reason, text: row.join(" | ").slice(0, 120) });
      continue;
    }
    sum += amount ?? 0;
    result.amounts.push(amount ?? 0);
    dates.push(date);
    if (/[^\d.,]/.test(cell)) currencies.add(currencyOf(cell));
  }
  currencies.delete(undefined);
  if (currencies.size > 1)
    result.notes.push(`The amounts are in several currencies (${[...currencies].join(", ")}), and none was converted.`);
  if (
    result.amounts.length > 0 &&
    result.amounts.every((amount) => Number.isInteger(amount) && amount >= 1900 && amount <= 2100)
  ) {
    result.notes.push("These amounts look like years. Check that the right column is chosen.");
  }
  if (layout.date >= 0) readSpan(dates, choices, result);
  return result;
}
