// The terms under which each claim was observed: its deductible, and its policy's limit.
import { bisectLeft, deviation, mean, median, sum } from "d3-array";
import { count } from "../model/format.ts";
import type { DecimalMark } from "../model/typed.ts";
import { type Entry, numbersIn, tally } from "./entries.ts";
import type { Inquiry } from "./inquiry.ts";
import { SAMPLED_ROWS, type Table } from "./layout.ts";
import { namesDeductible, namesLimit } from "./names.ts";
import { answerFor, columnsFor, unusedColumns } from "./roles.ts";
import { spread } from "./sheet.ts";

/** So many claims at their limit, or so many that would be below a deductible by chance, show a column's role. */
const LEAST_AT_LIMIT = 3;
const LEAST_BY_CHANCE = 6;
/** A limit may be exceeded by this share of the claims, as through costs. */
const MOST_OVER_LIMIT = 0.05;
/** Amounts are equal to this share, since sums of cents are rounded. */
const TIE = 1e-9;

const equal = (a: number, b: number): boolean => Math.abs(a - b) <= TIE * b;

/** A column's value for each entry, which is 0 where it has none. */
function valuesOf(entries: Entry[], table: Table, columns: number[], mark: DecimalMark): number[] {
  const read = numbersIn(table, columns, mark);
  return entries.map(({ row }) => Math.abs(read(row) ?? 0));
}

/** Terms are a few round amounts, each shared by many claims. */
const isRound = (value: number): boolean => value === Number(value.toPrecision(4));

/** Terms are a few round amounts, each shared by many claims. */
const isTariff = (values: number[]): boolean => values.every(isRound) && new Set(values).size <= values.length / 3;

/** A report may print a term only on the first of its rows, or merge their cells. Returns nothing while the question is open. */
function settleBlanks(
  entries: Entry[],
  columns: number[],
  values: number[],
  name: string,
  inquiry: Inquiry,
): number[] | undefined {
  const blank = entries.map(({ row }) => columns.every((i) => !row.cells[i]));
  const blanks = sum(blank, Number);
  if (blank[0] || blanks <= entries.length / 2) return values;
  const answer = inquiry.ask("blanks", `${name} is empty for ${count(blanks)} claims. What holds for them?`, [
    { value: "above", label: "The value that stands above them" },
    { value: "none", label: "They have no deductible" },
  ]);
  if (answer !== "above") return answer ? values : undefined;
  let last = 0;
  return values.map((value, i) => {
    last = blank[i] ? last : value;
    return last;
  });
}

/** Points out a column that has the look of terms, and no use. */
export function noteUnusedTerms(entries: Entry[], table: Table, mark: DecimalMark, inquiry: Inquiry): void {
  const sample = spread(entries, SAMPLED_ROWS);
  const typical = median(sample, ({ amount }) => amount) ?? 0;
  for (const column of unusedColumns(table.names, inquiry)) {
    const values = valuesOf(sample, table, [column], mark);
    if (isTariff(values) && values.every((value) => value % 50 === 0) && Math.max(...values) > typical / 100)
      inquiry.notes.push(
        `${table.names[column]} was not used. If it holds deductibles or policy limits, give it that use.`,
      );
  }
}

/** No claim is below its own value, though many would be if the values were dealt out at random. */
function truncates(entries: Entry[], values: number[]): boolean {
  if (!isTariff(values) || entries.some(({ amount }, i) => amount < (values[i] as number))) return false;
  const sorted = entries.map(({ amount }) => amount).sort((a, b) => a - b);
  // A size class also lies below its claims, but the next class lies above them all.
  const overlaps = entries.some(({ amount }, i) =>
    values.some((value) => value > (values[i] as number) && value <= amount),
  );
  return overlaps && sum(values, (value) => bisectLeft(sorted, value)) / entries.length >= LEAST_BY_CHANCE;
}

/** Whether adding the deductibles back would move the mean of the claims' logarithms by more than its standard error. */
function matters(entries: Entry[], deductibles: number[]): boolean {
  const shift = mean(entries, ({ amount }, i) => Math.log1p((deductibles[i] as number) / amount)) ?? 0;
  return shift > (deviation(entries, ({ amount }) => Math.log(amount)) ?? Infinity) / Math.sqrt(entries.length);
}

/** Returns nothing while the question is open. */
export function settleDeductibles(
  entries: Entry[],
  table: Table,
  mark: DecimalMark,
  inquiry: Inquiry,
): Entry[] | undefined {
  const { names } = table;
  const sample = spread(entries, SAMPLED_ROWS / 4);
  const inColumn = (i: number): number[] => valuesOf(sample, table, [i], mark);
  // A flag or a percentage is no amount.
  const isNamed = (i: number): boolean =>
    namesDeductible(names[i] ?? "") && inColumn(i).some((value) => value > 0 && value !== 1);
  const unused = unusedColumns(names, inquiry);
  const guess = unused.find(isNamed) ?? unused.find((i) => truncates(sample, inColumn(i)));
  const columns = columnsFor("deductible", names, inquiry, guess);
  const name = answerFor(names, columns);
  const written = columns.length > 0 ? valuesOf(entries, table, columns, mark) : [];
  if (!written.some(Boolean)) {
    const named = columns[0] ?? unused.find((i) => namesDeductible(names[i]?.replace("%", "") ?? ""));
    if (named !== undefined)
      inquiry.notes.push(`${names[named]} holds no amounts of money, so no deductible was used.`);
    return entries;
  }
  const deductibles = settleBlanks(entries, columns, written, name, inquiry);
  if (!deductibles) return undefined;
  const withOwn = entries.map((entry, i) => ({ ...entry, deductible: deductibles[i] as number }));
  const readings = {
    before: withOwn.filter(({ amount, deductible }) => amount >= deductible),
    after: withOwn.map((entry) => {
      const grossed = (paid: number): number => Number((paid + entry.deductible).toPrecision(15));
      const [low, high] = entry.interval ?? [];
      return {
        ...entry,
        amount: grossed(entry.amount),
        interval: low === undefined ? undefined : ([grossed(low), high ? grossed(high) : null] as Entry["interval"]),
      };
    }),
    ignore: entries,
  };
  const below = entries.length - readings.before.length;
  const choices = [
    {
      value: "before",
      label: `Before: they are the whole losses${below ? `, of which ${count(below)} below it are left out` : ""}: ${tally(readings.before)}`,
    },
    { value: "after", label: `After: they are what was paid, so it is added back: ${tally(readings.after)}` },
    { value: "ignore", label: `Fit the amounts as they are, without it: ${tally(entries)}` },
  ];
  const text = `Are the amounts before or after the deductible in ${name}?`;
  const asked = matters(entries, deductibles);
  const plain = below > 0 ? "ignore" : "before";
  const answer = (asked ? inquiry.ask("basis", text, choices) : inquiry.presume("basis", text, choices, plain)) as
    | keyof typeof readings
    | undefined;
  if (answer === "before")
    inquiry.notes.push(`The amounts were taken as the whole losses, on record only above the deductibles in ${name}.`);
  if (answer === "after")
    inquiry.notes.push(`The deductibles in ${name} were added back to the amounts, which gives the whole losses.`);
  if (answer === "ignore")
    inquiry.notes.push(`The amounts were taken as they are, without the deductibles in ${name}.`);
  if (answer === "before")
    for (const { row, amount, deductible } of withOwn)
      if (amount < deductible) inquiry.leaveOut(row, "below its deductible");
  return answer && readings[answer];
}

/** A limit caps the loss, or else what is paid above the deductible. This gives it as a cap on the loss, by the way that more claims reach. */
function capsOn(entries: Entry[], limits: number[], paidOnly: boolean): number[] {
  const onPayment = limits.map((limit, i) => limit && limit + (entries[i]?.deductible ?? 0));
  const onLoss = limits.map((limit, i) => (limit > (entries[i]?.deductible ?? 0) ? limit : (onPayment[i] as number)));
  const lead = reaching(entries, onPayment) - reaching(entries, onLoss);
  return lead > 0 || (lead === 0 && paidOnly) ? onPayment : onLoss;
}

const reaching = (entries: Entry[], caps: number[]): number =>
  entries.filter(({ amount }, i) => equal(amount, caps[i] as number)).length;

const exceeding = (entries: Entry[], caps: number[]): number =>
  entries.filter(({ amount }, i) => caps[i] && amount > (caps[i] as number) * (1 + TIE)).length;

export function settleLimits(entries: Entry[], table: Table, mark: DecimalMark, inquiry: Inquiry): Entry[] {
  const { names } = table;
  const capsIn = (some: Entry[], columns: number[]): number[] =>
    capsOn(some, valuesOf(some, table, columns, mark), inquiry.peek("basis") === "after");
  const sample = spread(entries, SAMPLED_ROWS);
  const holdsLimits = (i: number): boolean => {
    const caps = capsIn(sample, [i]);
    const over = exceeding(sample, caps);
    if (!caps.some(Boolean) || over > MOST_OVER_LIMIT * sample.length) return false;
    const atLimit = reaching(sample, caps);
    const shown = over === 0 && atLimit >= LEAST_AT_LIMIT && atLimit < sample.length / 2;
    return namesLimit(names[i] ?? "") || (shown && valuesOf(sample, table, [i], mark).every(isRound));
  };
  const unused = unusedColumns(names, inquiry);
  const columns = columnsFor("limit", names, inquiry, unused.find(holdsLimits));
  if (columns.length === 0) {
    const named = unused.find((i) => namesLimit(names[i] ?? ""));
    if (named !== undefined) inquiry.notes.push(`${names[named]} was not taken for the policy limits.`);
    return entries;
  }
  const caps = capsIn(entries, columns);
  const over = exceeding(entries, caps);
  if (over > entries.length / 2) {
    inquiry.notes.push(
      `${count(over)} claims exceed ${answerFor(names, columns)}, so no policy limit was used. Is it in another unit?`,
    );
    return entries;
  }
  if (over > 0) inquiry.notes.push(`Claims that exceed their limit, and are fitted as they are: ${count(over)}.`);
  inquiry.notes.push(
    `The policy limits are those of ${answerFor(names, columns)}. Claims that reach theirs, and count as at least that large: ${count(reaching(entries, caps))}.`,
  );
  return entries.map((entry, i) => {
    const reached = equal(entry.amount, caps[i] as number);
    return { ...entry, limit: reached ? entry.amount : caps[i], censored: entry.censored || reached };
  });
}
