// Rows that are not one claim of the amount that they show. Each step returns nothing while its question is open.
import { max, sum } from "d3-array";
import { count, short } from "../model/format.ts";
import { type Entry, tally } from "./entries.ts";
import type { Inquiry } from "./inquiry.ts";
import type { Table } from "./layout.ts";
import { namesCount } from "./names.ts";

const NINES = /^9{5,}(\.9+)?$/;
/** A run of nines that is so many times every other amount may stand for "unknown". */
const FAR_ABOVE = 3;
/** As many as can be fitted. */
const MOST_COUNTED = 2_000_000;

export function settleNines(entries: Entry[], inquiry: Inquiry): Entry[] | undefined {
  const isNines = ({ amount }: Entry): boolean => Math.abs(amount) >= 99_999 && NINES.test(String(Math.abs(amount)));
  if (!entries.some(isNines)) return entries;
  const largest = max(entries, (entry) => (isNines(entry) ? 0 : Math.abs(entry.amount))) ?? 0;
  const isCode = (entry: Entry): boolean => isNines(entry) && Math.abs(entry.amount) > FAR_ABOVE * largest;
  const [codes, others] = [entries.filter(isCode), entries.filter((entry) => !isCode(entry))];
  if (codes.length === 0) return entries;
  const text = `The amount ${short(codes[0]?.amount ?? 0, 15)} stands in ${count(codes.length)} of the rows, far above the rest. What is it?`;
  const answer = inquiry.ask("nines", text, [
    { value: "omit", label: `A code for an unknown amount, to be left out: ${tally(others)}` },
    { value: "real", label: `A real amount: ${tally(entries)}` },
  ]);
  if (answer !== "omit") return answer ? entries : undefined;
  for (const { row } of codes) inquiry.leaveOut(row, "a code for an unknown amount");
  return others;
}

/** A table may give each size with how often it came, or a policy's total with its number of claims. */
export function settleCounts(entries: Entry[], table: Table, amount: number, inquiry: Inquiry): Entry[] | undefined {
  const column = table.names.findIndex((name, i) => i !== amount && namesCount(name));
  if (column < 0) return entries;
  const counts = entries.map(({ row }) => Number(row.cells[column]?.replace(/[\s,'](?=\d{3})/g, "") || 1));
  if (!counts.every((n) => Number.isInteger(n) && n >= 0) || counts.every((n) => n <= 1)) return entries;
  if (sum(counts) > MOST_COUNTED) {
    inquiry.notes.push(`${table.names[column]} counts more claims than can be fitted, so each row was read as one.`);
    return entries;
  }
  const repeated = (amountOf: (entry: Entry, n: number) => number): Entry[] =>
    entries.flatMap((entry, i) => {
      const n = counts[i] as number;
      return Array<Entry>(n).fill({ row: entry.row, amount: amountOf(entry, n) });
    });
  const readings = {
    each: repeated((entry) => entry.amount),
    total: repeated((entry, n) => entry.amount / n),
    one: entries,
  };
  const answer = inquiry.ask("counts", `${table.names[column]} is above 1 in some rows. What is the amount there?`, [
    { value: "each", label: `That of each of so many claims: ${tally(readings.each)}` },
    {
      value: "total",
      label: `Their total, to be split evenly, which makes the tail too light: ${tally(readings.total)}`,
    },
    { value: "one", label: `One claim: ${tally(entries)}` },
  ]) as keyof typeof readings | undefined;
  if (answer && answer !== "one")
    for (const [i, { row }] of entries.entries()) if (counts[i] === 0) inquiry.leaveOut(row, "a count of 0");
  return answer && readings[answer];
}
