// From a column of cells to the numbers in it.
import { count, short } from "../model/format.ts";
import type { DecimalMark } from "../model/typed.ts";
import { isErrorValue, readAmount, weighMarks } from "./amounts.ts";
import type { Column } from "./columns.ts";
import type { Inquiry } from "./inquiry.ts";
import { SAMPLED_ROWS, type Table } from "./layout.ts";
import { type Row, spread, UNCALCULATED } from "./sheet.ts";
import { summariesAmong } from "./totals.ts";

/** A row that may become a claim. */
export interface Entry {
  row: Row;
  amount: number;
}

/** The engine's range. */
const LARGEST = 1e100;

function whyNoNumber(cell: string, name: string | undefined): string {
  if (cell === UNCALCULATED) return "a formula with no stored value";
  if (isErrorValue(cell)) return "an error value";
  if (cell === name) return "a repeated header";
  return cell ? "not a number" : "no amount";
}

/** The rows with a number in the column, without those that sum others up. */
export function entriesOf(table: Table, index: number, mark: DecimalMark, date?: Column, inquiry?: Inquiry): Entry[] {
  const width = table.names.length;
  const entries: Entry[] = [];
  for (const row of table.rows) {
    const cell = row.cells[index] ?? "";
    const amount = readAmount(cell, mark);
    // A separator inside an amount shifts the cells, and would turn 1,234.5 into 1.
    if (row.cells.length > width && row.cells.slice(width).some(Boolean))
      inquiry?.leaveOut(row, "more cells than columns");
    else if (amount === undefined) inquiry?.leaveOut(row, whyNoNumber(cell, table.names[index]));
    else if (amount !== 0 && Math.max(Math.abs(amount), 1 / Math.abs(amount)) > LARGEST)
      inquiry?.leaveOut(row, "out of range");
    else entries.push({ row, amount });
  }
  const summaries = summariesAmong(entries, date);
  for (const { row } of summaries) inquiry?.leaveOut(row, "a total");
  return entries.filter((entry) => !summaries.has(entry));
}

/** What a column would give, for a label. */
export function glance(table: Table, index: number, date?: Column): Entry[] {
  const { point, comma } = weighMarks(spread(table.rows, SAMPLED_ROWS).map(({ cells }) => cells[index] ?? ""));
  return entriesOf(table, index, comma > point ? "," : ".", date);
}

export const sumOf = (entries: Entry[]): number => entries.reduce((sum, { amount }) => sum + Math.abs(amount), 0);

/** The count, the sum and the largest, by which a user can tell readings apart. */
export function tally(entries: Entry[]): string {
  const claims = entries.filter(({ amount }) => amount !== 0);
  const largest = claims.reduce((most, { amount }) => Math.max(most, Math.abs(amount)), 0);
  return `${count(claims.length)} claim${claims.length === 1 ? "" : "s"}, sum ${short(sumOf(claims), 7)}, largest ${short(largest, 7)}`;
}

/** Returns nothing while the question is open. */
export function chooseMark(table: Table, index: number, inquiry: Inquiry): DecimalMark | undefined {
  const { point, comma, ambiguous } = weighMarks(table.rows.map(({ cells }) => cells[index] ?? ""));
  if (Boolean(point) !== Boolean(comma) || (!point && !ambiguous)) return comma ? "," : ".";
  const example = ambiguous ?? "1,234";
  const choices = (
    [
      [".", "Decimal point"],
      [",", "Decimal comma"],
    ] as const
  ).map(([value, name]) => ({
    value,
    label: `${name}, so ${example} is ${readAmount(example, value)}: ${tally(entriesOf(table, index, value))}`,
  }));
  if (table.commas && !point && !example.includes(","))
    return inquiry.presume("mark", "Numbers", choices, ".") as DecimalMark;
  const text = point
    ? "Some amounts have a decimal point and some a decimal comma. Which is meant?"
    : `How should ${example} be read?`;
  return inquiry.ask("mark", text, choices) as DecimalMark | undefined;
}
