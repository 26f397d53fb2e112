// Which columns could hold the claims and their dates, by their names and their values together.
import { anyAmount, isMissing } from "./amounts.ts";
import { type DateHint, looksLikeDate } from "./dates.ts";
import { SAMPLED_ROWS, type Table } from "./layout.ts";
import { AMOUNT_RANK, DATE_RANK, namesDate, namesYear, rankAsAmount, rankAsDate } from "./names.ts";
import { spread } from "./sheet.ts";

export interface Column {
  index: number;
  name: string;
  rank: number;
}

export interface Candidates {
  /** Both lists have the likeliest first. */
  amounts: Column[];
  dates: Column[];
}

/** The rank of flags, counts and row numbers. */
export const RULED_OUT = -1;

/** The share of a column's filled cells that have to be of its kind. Dates are told from numbers, so they need more. */
const LEAST_SHARE = { amounts: 0.4, dates: 0.6, numericDates: 0.8 };
/** Fewer values than this show no pattern. */
const LEAST_TELLING = 6;
const LARGEST_COUNT = 12;

export const hintOf = (name: string): DateHint => (namesYear(name) ? "year" : namesDate(name) ? "date" : "none");

/** How many ranks a column's values cost it: claims are many different amounts, spread widely. */
function doubtAbout(values: number[], cells: string[]): number {
  const sizes = values.map(Math.abs).filter(Boolean);
  const [least, most] = [Math.min(...sizes), Math.max(...sizes)];
  const whole = values.every(Number.isInteger);
  if (sizes.length === 0) return Infinity;
  if (values.length < LEAST_TELLING) return 0;
  if (whole && most <= LARGEST_COUNT) return Infinity;
  const isCode = most < 3 * least || cells.some((cell) => /^0\d+$/.test(cell));
  if (whole && isCode) return 2;
  const isRatio = most <= 1;
  const isTariff = new Set(sizes).size <= Math.sqrt(2 * sizes.length);
  return isTariff || isRatio ? 1 : 0;
}

function countsRows({ rows }: Table, index: number): boolean {
  const values = rows.slice(0, SAMPLED_ROWS).map(({ cells }) => Number(cells[index]));
  const steps = values.filter((value, i) => value - 1 === values[i - 1]).length;
  return values.length >= LEAST_TELLING && steps > 0.9 * (values.length - 1);
}

export function candidatesOf(table: Table): Candidates {
  const sample = spread(table.rows, SAMPLED_ROWS);
  const numeric: (Column & { dated: boolean })[] = [];
  const dates: Column[] = [];
  for (const [index, name] of table.names.entries()) {
    const cells = sample.map((row) => row.cells[index] ?? "").filter((cell) => !isMissing(cell));
    const values = cells.flatMap((cell) => anyAmount(cell) ?? []);
    const isNumeric = values.length >= Math.max(LEAST_SHARE.amounts * cells.length, 1);
    const hint = hintOf(name);
    const named = rankAsAmount(name);
    const needed = isNumeric ? LEAST_SHARE.numericDates : LEAST_SHARE.dates;
    const parses = cells.filter((cell) => looksLikeDate(cell, hint)).length >= Math.max(needed * cells.length, 1);
    const dated = parses && !(isNumeric && hint === "none" && named >= AMOUNT_RANK.qualified);
    if (dated) dates.push({ index, name, rank: rankAsDate(name, table.names) });
    if (!isNumeric) continue;
    const doubt = countsRows(table, index) ? Infinity : doubtAbout(values, cells);
    const rank = doubt === Infinity ? RULED_OUT : Math.max(named - doubt, AMOUNT_RANK.other);
    numeric.push({ index, name, rank, dated });
  }
  // Numbers that could be years are the amounts after all, if there are no others.
  const undated = numeric.filter(({ dated }) => !dated);
  const amounts = undated.length > 0 ? undated : numeric.filter(({ name }) => hintOf(name) === "none");
  const byRank = (columns: Column[]): Column[] => columns.toSorted((a, b) => b.rank - a.rank);
  return {
    amounts: byRank(amounts),
    dates: byRank(
      dates.filter(({ index, rank }) => rank > DATE_RANK.unrelated && !amounts.some((each) => each.index === index)),
    ),
  };
}
