// What a ledger leaves open: the sign of a loss, its currency, and whether a row is a claim or a payment.
// Each step returns nothing while its question is open.
import { count } from "../model/format.ts";
import { currencyOf, isMissing } from "./amounts.ts";
import { type Entry, sumOf, tally } from "./entries.ts";
import type { Inquiry } from "./inquiry.ts";
import { SAMPLED_ROWS, type Table } from "./layout.ts";
import { namesClaimNumber, namesCurrency } from "./names.ts";
import { columnsFor, unusedColumns } from "./roles.ts";
import { spread } from "./sheet.ts";

/** Negative rows are recoveries while they are below this share, by count and by sum. */
const MOST_RECOVERIES = 0.3;
const MOST_CURRENCIES = 12;
/** A column with more rows than this for each value is a category, whatever its name. */
const MOST_PAYMENTS = 100;

/** Fewer rows without a claim's number are taken to have lost it, unless they lack more than that. */
const LEAST_CONTINUED = 0.2;

const positive = (entries: Entry[]): Entry[] => entries.filter(({ amount }) => amount > 0);

const changed = (entries: Entry[], change: (amount: number) => number): Entry[] =>
  entries.map((entry) => ({ ...entry, amount: change(entry.amount) }));

function grouped(entries: Entry[], keyOf: (entry: Entry) => unknown): Map<unknown, Entry[]> {
  const groups = new Map<unknown, Entry[]>();
  for (const entry of entries) {
    const key = keyOf(entry);
    if (!groups.get(key)?.push(entry)) groups.set(key, [entry]);
  }
  return groups;
}

const DEBIT = /^(d|dr|db|debit|s|soll)\.?$/i;
const CREDIT = /^(c|cr|credit|h|haben)\.?$/i;

/** A ledger may give the sign in a column of its own. */
function settleSide(entries: Entry[], table: Table, inquiry: Inquiry): Entry[] | undefined {
  const marks = (side: RegExp, i: number) => (entry: Entry) => side.test(entry.row.cells[i] ?? "");
  const column = table.names.findIndex(
    (_, i) =>
      entries.every((entry) => marks(DEBIT, i)(entry) || marks(CREDIT, i)(entry)) &&
      [DEBIT, CREDIT].every((side) => entries.some(marks(side, i))),
  );
  if (column < 0) return entries;
  const signed = (losses: RegExp): Entry[] =>
    entries.map((entry) => (marks(losses, column)(entry) ? entry : { ...entry, amount: -entry.amount }));
  const readings: Record<string, Entry[]> = { debit: signed(DEBIT), credit: signed(CREDIT), both: entries };
  const choices = Object.entries({ debit: "The debits", credit: "The credits", both: "Both" }).map(([value, name]) => ({
    value,
    label: `${name}: ${tally(positive(readings[value] ?? []))}`,
  }));
  return readings[
    inquiry.ask("sign", `${table.names[column]} marks debits and credits. Which are the losses?`, choices) ?? ""
  ];
}

/** Makes the losses positive. */
export function settleSign(entries: Entry[], table: Table, inquiry: Inquiry): Entry[] | undefined {
  const negative = entries.filter(({ amount }) => amount < 0);
  if (negative.length === 0) return settleSide(entries, table, inquiry);
  const positives = positive(entries);
  const flipped = changed(entries, (amount) => -amount);
  if (positives.length === 0) {
    inquiry.notes.push("Every amount is negative, as in a ledger, so each was read as a loss of that size.");
    return flipped;
  }
  const few = negative.length < MOST_RECOVERIES * (negative.length + positives.length);
  if (few && sumOf(negative) < MOST_RECOVERIES * sumOf(entries)) return entries;
  const readings: Record<string, Entry[]> = { negative: flipped, positive: entries, both: changed(entries, Math.abs) };
  const answer = inquiry.ask("sign", "Some amounts are negative and some positive. Which are the losses?", [
    { value: "negative", label: `The negative ones: ${tally(negative)}` },
    { value: "positive", label: `The positive ones: ${tally(positives)}` },
    { value: "both", label: `Both: ${tally(entries)}` },
  ]);
  return readings[answer ?? ""];
}

export function settleCurrency(entries: Entry[], table: Table, amount: number, inquiry: Inquiry): Entry[] | undefined {
  const sample = spread(entries, SAMPLED_ROWS);
  const holdsCurrencies = (i: number): boolean =>
    sample.filter(({ row: { cells } }) => (cells[i]?.length ?? 9) <= 3 && currencyOf(cells[i] ?? "")).length >
    sample.length / 2;
  const guess = unusedColumns(table.names, inquiry).find(
    (i) => namesCurrency(table.names[i] ?? "") || holdsCurrencies(i),
  );
  const [column = -1] = columnsFor("currencyColumn", table.names, inquiry, guess);
  const currency = ({ row: { cells } }: Entry): string => {
    const beside = cells[column] ?? "";
    return currencyOf(cells[amount] ?? "") ?? currencyOf(beside) ?? beside.toUpperCase();
  };
  const groups = [...grouped(entries, currency)].filter(([name]) => name);
  if (groups.length < 2) return entries;
  const named = groups.toSorted((a, b) => b[1].length - a[1].length).slice(0, MOST_CURRENCIES);
  const answer = inquiry.ask("currency", `The amounts are in ${groups.length} currencies. Which should be kept?`, [
    ...named.map(([name, group]) => ({ value: String(name), label: `Only ${name}: ${tally(positive(group))}` })),
    { value: "all", label: `All, since they are converted already: ${tally(positive(entries))}` },
  ]);
  if (answer === undefined || answer === "all") return answer ? entries : undefined;
  for (const entry of entries) if (currency(entry) !== answer) inquiry.leaveOut(entry.row, "another currency");
  return entries.filter((entry) => currency(entry) === answer);
}

/** Gives the rows, in their order, the keys of their claims. A report may print a number only on its claim's first row. */
function claimKeys(entries: Entry[], column: number): (entry: Entry) => unknown {
  const filled = ({ row }: Entry): number => row.cells.filter(Boolean).length;
  const blanks = entries.filter(({ row }) => !row.cells[column]).length;
  let first: Entry | undefined;
  return (entry) => {
    const number = entry.row.cells[column] ?? "";
    if (!isMissing(number)) first = entry;
    else if (number || !first || (blanks < LEAST_CONTINUED * entries.length && filled(entry) >= filled(first) - 1))
      return entry;
    return first.row.cells[column];
  };
}

/** The column of claim numbers that tells the most claims apart. */
function guessClaimNumbers(entries: Entry[], { names }: Table, inquiry: Inquiry): number | undefined {
  const found = unusedColumns(names, inquiry).flatMap((column) => {
    if (!namesClaimNumber(names[column] ?? "")) return [];
    const keys = [...new Set(entries.map(claimKeys(entries, column)))];
    const numbers = keys.filter((key) => typeof key === "string").length;
    return numbers > Math.max(2, entries.length / MOST_PAYMENTS) ? [{ column, claims: keys.length }] : [];
  });
  return found.toSorted((a, b) => b.claims - a.claims)[0]?.column;
}

export function settlePayments(entries: Entry[], table: Table, inquiry: Inquiry): Entry[] | undefined {
  const [column] = columnsFor("claimNumber", table.names, inquiry, guessClaimNumbers(entries, table, inquiry));
  if (column === undefined) return entries;
  const [name, claims] = [table.names[column], [...grouped(entries, claimKeys(entries, column)).values()]];
  if (claims.length === entries.length) return entries;
  const merged = (amountOf: (rows: Entry[]) => number): Entry[] =>
    claims.map((rows) => ({ row: (rows[0] as Entry).row, latest: rows.at(-1)?.row, amount: amountOf(rows) }));
  // Twelve digits drop what is left when a payment and its reversal cancel.
  const net = (rows: Entry[]): number => {
    const sum = rows.reduce((total, each) => total + each.amount, 0);
    return Math.abs(sum) < 1e-12 * sumOf(rows) ? 0 : Number(sum.toPrecision(15));
  };
  const readings = {
    add: merged(net),
    last: merged((rows) => rows.at(-1)?.amount ?? 0),
    first: claims.map((rows) => rows[0] as Entry),
    separate: entries,
  };
  const repeated = claims.filter((rows) => rows.length > 1).length;
  const answer = inquiry.ask(
    "payments",
    `${count(repeated)} of the numbers in ${name} stand on several rows. What are those rows?`,
    [
      { value: "add", label: `Payments of one claim, to be added up: ${tally(positive(readings.add))}` },
      { value: "last", label: `One claim again, whose last row counts: ${tally(positive(readings.last))}` },
      { value: "first", label: `One claim again, whose first row counts: ${tally(positive(readings.first))}` },
      { value: "separate", label: `Separate claims: ${tally(positive(entries))}` },
    ],
  ) as keyof typeof readings | undefined;
  if (answer && answer !== "separate")
    for (const rows of claims)
      for (const { row } of rows.slice(1)) inquiry.leaveOut(row, "part of an earlier row's claim");
  return answer && readings[answer];
}
