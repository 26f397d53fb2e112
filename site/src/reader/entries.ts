// From a column of cells to the numbers in it.
import { sum } from "d3-array";
import { count, short } from "../model/format.ts";
import type { DecimalMark } from "../model/typed.ts";
import type { Interval } from "../ruin.ts";
import { hasUnit, isErrorValue, looksLikeAmount, readAmount, weighMarks } from "./amounts.ts";
import type { Column } from "./columns.ts";
import type { Inquiry } from "./inquiry.ts";
import { SAMPLED_ROWS, type Table } from "./layout.ts";
import { type Row, spread, UNCALCULATED } from "./sheet.ts";
import { summariesAmong } from "./totals.ts";

/** A row that may become a claim. */
export interface Entry {
  row: Row;
  amount: number;
  /** The last of the claim's rows, if it has several. That tells how it stands today. */
  latest?: Row;
  interval?: Interval;
  censored?: boolean;
  deductible?: number;
  limit?: number;
}

/** The engine's range. */
const LARGEST = 1e100;

/** The marks of a censored amount, as in >25000 or 1028.86+. */
const AT_LEAST = /^[>≥]=?\s*|(?<=\d)\s?\+$/;

function whyNoNumber(cell: string, names: string[]): string {
  if (cell === UNCALCULATED) return "a formula with no stored value";
  if (isErrorValue(cell)) return "an error value";
  if (names.includes(cell)) return "a repeated header";
  return cell ? "not a number" : "no amount";
}

const isBlank = (cell: string): boolean => /^[-–—]*$/.test(cell);

/** The sum of some cells, of which not all may be empty. */
function amountIn(cells: string[], mark: DecimalMark): number | undefined {
  if (cells.length === 1) return readAmount(cells[0] as string, mark);
  const amounts = cells.filter((cell) => !isBlank(cell)).map((cell) => readAmount(cell, mark));
  if (amounts.length === 0 || amounts.includes(undefined)) return undefined;
  return Number(sum(amounts).toPrecision(15));
}

const cellsIn = (rows: Row[], columns: number[]): string[] =>
  columns.flatMap((index) => rows.map(({ cells }) => cells[index] ?? ""));

/** The rows with numbers in the columns, which are added, without the rows that sum others up. */
export function entriesOf(
  table: Table,
  columns: number[],
  mark: DecimalMark,
  date?: Column,
  inquiry?: Inquiry,
): Entry[] {
  const width = table.names.length;
  const entries: Entry[] = [];
  for (const row of table.rows) {
    const written = columns.map((index) => row.cells[index] ?? "");
    const cells = written.map((cell) => cell.replace(AT_LEAST, ""));
    const amount = amountIn(cells, mark);
    // A separator inside an amount shifts the cells, and would turn 1,234.5 into 1.
    if (row.cells.length > width && row.cells.slice(width).some(Boolean))
      inquiry?.leaveOut(row, "more cells than columns");
    else if (row.totals && cells.some((cell) => row.totals?.includes(cell))) inquiry?.leaveOut(row, "a total");
    else if (amount === undefined)
      inquiry?.leaveOut(row, whyNoNumber(cells.find((cell) => cell && !looksLikeAmount(cell)) ?? "", table.names));
    else if (amount !== 0 && Math.max(Math.abs(amount), 1 / Math.abs(amount)) > LARGEST)
      inquiry?.leaveOut(row, "out of range");
    else entries.push(cells.some((cell, i) => cell !== written[i]) ? { row, amount, censored: true } : { row, amount });
  }
  const marked = entries.filter(({ censored }) => censored).length;
  if (marked > 0)
    inquiry?.notes.push(`Amounts marked with > or +, which count as at least that large: ${count(marked)}.`);
  const withUnit = inquiry && cellsIn(table.rows, columns).find((cell) => hasUnit(cell) && looksLikeAmount(cell));
  if (withUnit)
    inquiry.notes.push(`Amounts have units: ${withUnit} was read as ${short(readAmount(withUnit, mark) ?? 0, 7)}.`);
  const summaries = summariesAmong(entries, date);
  for (const { row } of summaries) inquiry?.leaveOut(row, "a total");
  return entries.filter((entry) => !summaries.has(entry));
}

/** Reads the sum of some columns in any row, with their own decimal mark if they show one. */
export function numbersIn(table: Table, columns: number[], usual: DecimalMark): (row: Row) => number | undefined {
  const { point, comma } = weighMarks(cellsIn(spread(table.rows, SAMPLED_ROWS), columns));
  const mark = point === comma ? usual : point > comma ? "." : ",";
  return ({ cells }) =>
    amountIn(
      columns.map((index) => cells[index] ?? ""),
      mark,
    );
}

/** What a column would give, for a label. */
export function glance(table: Table, columns: number[], date?: Column): Entry[] {
  const { point, comma } = weighMarks(cellsIn(spread(table.rows, SAMPLED_ROWS), columns));
  return entriesOf(table, columns, comma > point ? "," : ".", date);
}

export const sumOf = (entries: Entry[]): number => sum(entries, ({ amount }) => Math.abs(amount));

/** The count, the sum and the largest, by which a user can tell readings apart. */
export function tally(entries: Entry[]): string {
  const claims = entries.filter(({ amount }) => amount !== 0);
  const largest = claims.reduce((most, { amount }) => Math.max(most, Math.abs(amount)), 0);
  return `${count(claims.length)} claim${claims.length === 1 ? "" : "s"}, sum ${short(sumOf(claims), 7)}, largest ${short(largest, 7)}`;
}

const MARKS = [
  { value: ".", label: "Decimal point" },
  { value: ",", label: "Decimal comma" },
] as const;

/** Returns nothing while the question is open. */
export function chooseMark(table: Table, columns: number[], inquiry: Inquiry): DecimalMark | undefined {
  const { point, comma, ambiguous } = weighMarks(cellsIn(table.rows, columns));
  if (Boolean(point) !== Boolean(comma) || (!point && !ambiguous))
    return inquiry.presume("mark", "Numbers", [...MARKS], comma ? "," : ".") as DecimalMark;
  const example = ambiguous ?? "1,234";
  const choices = MARKS.map(({ value, label: name }) => ({
    value,
    label: `${name}, so ${example} is ${readAmount(example, value)}: ${tally(entriesOf(table, columns, value))}`,
  }));
  if (table.commas && !point && !example.includes(","))
    return inquiry.presume("mark", "Numbers", choices, ".") as DecimalMark;
  const text = point
    ? "Some amounts have a decimal point and some a decimal comma. Which is meant?"
    : `How should ${example} be read?`;
  return inquiry.ask("mark", text, choices) as DecimalMark | undefined;
}
