// Rows that stand for several claims: a size with how often it came, or a policy's total with its number of claims.
import { mean, sum } from "d3-array";
import { type Entry, tally } from "./entries.ts";
import type { Inquiry } from "./inquiry.ts";
import { SAMPLED_ROWS, type Table } from "./layout.ts";
import { AMOUNT_RANK, mayNameCount, namesCount, rankAsAmount } from "./names.ts";
import { answerFor, columnsFor, unusedColumns } from "./roles.ts";
import { type Row, spread } from "./sheet.ts";

/** As many as can be fitted. */
export const MOST_COUNTED = 2_000_000;
/** Fewer rows show no pattern, and a slope is no chance if it is so many standard errors. */
const LEAST_TELLING = 8;
const CLEAR_SLOPE = 4;
/** A total grows about in proportion to its count: between these powers of it. */
const POWERS_OF_TOTALS = [0.6, 1.5] as const;

/** It is NaN unless the cells are whole numbers. Empty ones count as given. */
export function countIn({ cells }: Row, columns: number[], empty: number): number {
  const written = columns.map((i) => cells[i]?.replace(/[\s,.'](?=\d{3}(\D|$))|[.,]0+$/g, "") ?? "").filter(Boolean);
  if (written.length === 0) return empty;
  return written.every((cell) => /^\d+$/.test(cell)) ? sum(written, Number) : Number.NaN;
}

/** Whether the amounts grow with the counts as totals do, by a regression in logarithms. */
function growsLikeTotals(pairs: [count: number, amount: number][]): boolean {
  const [xs, ys] = [0, 1].map((side) => {
    const logs = pairs.map((pair) => Math.log(pair[side] as number));
    const centre = mean(logs) ?? 0;
    return logs.map((log) => log - centre);
  }) as [number[], number[]];
  const squares = sum(xs, (x) => x * x);
  const slope = sum(xs, (x, i) => x * (ys[i] as number)) / squares;
  const error = Math.sqrt(sum(ys, (y, i) => (y - slope * (xs[i] as number)) ** 2) / (pairs.length - 2) / squares);
  return slope > CLEAR_SLOPE * error && slope > POWERS_OF_TOTALS[0] && slope < POWERS_OF_TOTALS[1];
}

/** Whether a column's values count claims, whatever its name says. Every row with an amount has a count. */
function holdsCounts(sample: Entry[], column: number, name: string): boolean {
  const counts = sample.map(({ row }) => countIn(row, [column], Number.NaN));
  const rises = (values: number[]): boolean => values.every((value, i) => i === 0 || value > (values[i - 1] as number));
  const agrees = sample.every(({ amount }, i) => (counts[i] as number) >= Number(amount > 0));
  if (!agrees || rises(counts) || counts.every((n) => n <= 1)) return false;
  const claimed = sample.flatMap(({ amount }, i): [number, number][] =>
    amount > 0 ? [[counts[i] as number, amount]] : [],
  );
  const repeats = new Set(counts).size < counts.length;
  const zeroTogether = counts.includes(0) && sample.every(({ amount }, i) => amount !== 0 || counts[i] === 0);
  const isFrequencyTable = rises(sample.map(({ amount }) => amount)) && sample[0]?.row.cells.length === 2;
  if (mayNameCount(name)) return repeats || isFrequencyTable;
  if (claimed.length < LEAST_TELLING || rankAsAmount(name) !== AMOUNT_RANK.unknown) return false;
  return repeats && counts.includes(1) && (zeroTogether || isFrequencyTable || growsLikeTotals(claimed));
}

/** The entries still hold the zeros, which are evidence. */
export function guessCounts(entries: Entry[], { names }: Table, inquiry: Inquiry): number | undefined {
  const [unused, sample] = [unusedColumns(names, inquiry), spread(entries, SAMPLED_ROWS)];
  return unused.find((i) => namesCount(names[i] ?? "")) ?? unused.find((i) => holdsCounts(sample, i, names[i] ?? ""));
}

export const repeated = (
  entries: Entry[],
  counts: number[],
  change = (entry: Entry, _: number): Entry => entry,
): Entry[] => entries.flatMap((entry, i) => Array<Entry>(counts[i] as number).fill(change(entry, counts[i] as number)));

/** Returns nothing while the question is open. */
export function settleCounts(
  entries: Entry[],
  table: Table,
  guess: number | undefined,
  inquiry: Inquiry,
): Entry[] | undefined {
  const columns = columnsFor("countColumn", table.names, inquiry, guess);
  const [name, counts] = [answerFor(table.names, columns), entries.map(({ row }) => countIn(row, columns, 1))];
  if (counts.every((n) => n <= 1)) return entries;
  if (counts.some(Number.isNaN) || sum(counts) > MOST_COUNTED) {
    const why = counts.some(Number.isNaN)
      ? "does not hold only whole numbers"
      : "counts more claims than can be fitted";
    inquiry.notes.push(`${name} ${why}, so each row was read as one claim.`);
    return entries;
  }
  const readings = {
    each: repeated(entries, counts),
    total: repeated(entries, counts, (entry, n) => ({ ...entry, amount: entry.amount / n })),
    one: entries,
  };
  const answer = inquiry.ask(
    "counts",
    `${name} is above 1 in some rows. If it counts claims, what is the amount there?`,
    [
      { value: "each", label: `That of each of so many claims: ${tally(readings.each)}` },
      {
        value: "total",
        label: `Their total, to be split evenly, which makes the tail too light: ${tally(readings.total)}`,
      },
      { value: "one", label: `One claim: ${tally(entries)}` },
    ],
  ) as keyof typeof readings | undefined;
  if (answer && answer !== "one")
    for (const [i, { row }] of entries.entries()) if (counts[i] === 0) inquiry.leaveOut(row, "a count of 0");
  return answer && readings[answer];
}
