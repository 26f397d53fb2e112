// When the claims happened.
import { count, short } from "../model/format.ts";
import { type Column, hintOf } from "./columns.ts";
import { type DateOrder, decimalYear, isFiscalYear, isoDay, type Period, readDate, weighOrders } from "./dates.ts";
import type { Entry } from "./entries.ts";
import type { Inquiry } from "./inquiry.ts";
import type { Table } from "./layout.ts";
import { DATE_RANK } from "./names.ts";
import { choicesFor, NONE, ROLES } from "./roles.ts";
import { settleUndated } from "./undated.ts";

/** The claims, and if the file tells, the date of each and the time that they cover. */
export interface Dated {
  entries: Entry[];
  dates?: (Period | undefined)[];
  span?: Period;
}

const ORDER_NAMES = { day: "Day first", month: "Month first", year: "Year first" };

// Dates are strays if a gap sets them apart that is long, and that evenly spread claims would hardly leave.
const LEAST_GAP_DAYS = 365;
const LEAST_GAP_SHARE = 0.2;
const GAP_CHANCE = 1e-4;
/** Strays are a small share of the claims, or any minority that repeats a date or two. */
const MOST_STRAYS = { share: 0.1, dates: 2 };

export const yearsOf = ({ from, to }: Period): number => decimalYear(to) - decimalYear(from);

function spanOf(dates: (Period | undefined)[]): Period | undefined {
  const span = { from: Infinity, to: -Infinity };
  for (const date of dates) {
    span.from = Math.min(span.from, date?.from ?? Infinity);
    span.to = Math.max(span.to, date?.to ?? -Infinity);
  }
  return span.from < span.to ? span : undefined;
}

const inWords = (span?: Period): string =>
  span ? `${isoDay(span.from)} to ${isoDay(span.to - 1)}, ${short(yearsOf(span), 3)} years` : "no readable date";

/** A column's dates, in each order that fits them. */
function readingsOf(entries: Entry[], { index, name }: Pick<Column, "index" | "name">) {
  const hint = hintOf(name) === "year" ? "year" : "date";
  const cells = entries.map(({ row }) => row.cells[index] ?? "");
  const distinct = [...new Set(cells)];
  const numbered = distinct.filter((cell) => /^\d/.test(cell));
  const fiscal = numbered.length > 1 && numbered.every(isFiscalYear);
  const dates = (order: DateOrder): (Period | undefined)[] => {
    const known = new Map(distinct.map((cell) => [cell, readDate(fiscal ? cell.slice(0, 4) : cell, order, hint)]));
    return cells.map((cell) => known.get(cell));
  };
  return { ...weighOrders(distinct, hint), fiscal, dates };
}

/** Two columns tell the same if they agree in this share of the claims, and one is later if it is in this share. */
const MOST_ROWS = 0.9;
/** A later date that covers less than this share of the time was what the claims were selected by. */
const SELECTING_SHARE = 0.75;

interface Spanned extends Column {
  dates: (Period | undefined)[];
  span?: Period;
}

function holdsInMost(a: Spanned, b: Spanned, holds: (a: Period, b: Period) => boolean): boolean {
  const both = a.dates.flatMap((own, i) => (own && b.dates[i] ? [holds(own, b.dates[i])] : []));
  return both.filter(Boolean).length >= MOST_ROWS * both.length;
}

const agree = (a: Spanned, b: Spanned): boolean =>
  holdsInMost(a, b, (one, other) => one.from < other.to && other.from < one.to);

/** One year's reports hold only the late claims of earlier years, so those years were not observed. */
function selects(other: Spanned, chosen: Spanned): boolean {
  if (!other.span || !chosen.span || !holdsInMost(other, chosen, (later, own) => later.to > own.from)) return false;
  const complete = other.dates.filter(Boolean).length >= MOST_ROWS * other.dates.length;
  return (
    complete && other.span.to - other.span.from > 1 && yearsOf(other.span) < SELECTING_SHARE * yearsOf(chosen.span)
  );
}

function chooseColumn(entries: Entry[], table: Table, columns: Column[], inquiry: Inquiry): string | undefined {
  const all = choicesFor("date", table.names, inquiry);
  const presume = (name: string): string => inquiry.presume("date", ROLES.date.label, all, name);
  const [best] = columns;
  if (!best) return presume(NONE);
  if (columns.length === 1 && best.rank > DATE_RANK.contract) return presume(best.name);
  const spanned = columns.map((column): Spanned => {
    const { orders, dates: datesIn } = readingsOf(entries, column);
    const dates = datesIn(orders[0] ?? "day");
    return { ...column, dates, span: spanOf(dates) };
  });
  // Of columns that agree, the one with days beats the one with years.
  const rivals = spanned.filter(({ rank }) => rank === best.rank);
  const finest = rivals.find(({ name }) => hintOf(name) !== "year") ?? (rivals[0] as Spanned);
  const selecting = spanned.find((other) => selects(other, finest));
  if (best.rank > DATE_RANK.contract && !selecting && rivals.every((rival) => agree(rival, finest)))
    return presume(finest.name);
  const choices = spanned.map(({ name, span }) => ({ value: name, label: `${name}: ${inWords(span)}` }));
  const text = selecting
    ? `${selecting.name} covers far less time than ${finest.name}. If the claims were selected by it, the earlier years are incomplete. Which column tells the time observed?`
    : "Which column tells when the claims happened?";
  return inquiry.ask("date", text, [...choices, { value: NONE, label: "None" }], all);
}

/** The span without its strays. */
function coreOf(dates: Period[]): Period {
  const sorted = dates.toSorted((a, b) => a.from - b.from);
  const starts = sorted.flatMap((date, i) => (date.from === sorted[i - 1]?.from ? [] : [i]));
  const gapBefore = (i: number): number => (sorted[i] as Period).from - (sorted[i - 1] as Period).to;
  // Each long gap ends a cluster. The core grows from the largest, over any gap that does not set strays apart.
  const edges = [0, ...starts.filter((i) => i > 0 && gapBefore(i) >= LEAST_GAP_DAYS), sorted.length];
  const sizes = edges.slice(1).map((end, k) => end - (edges[k] as number));
  let first = sizes.indexOf(Math.max(...sizes));
  let last = first + 1;
  const core = (): Period => spanOf(sorted.slice(edges[first], edges[last])) as Period;
  const setsApart = (gap: number, from: number, to: number): boolean => {
    const length = core().to - core().from;
    const inside = (edges[last] as number) - (edges[first] as number);
    const repeats = starts.filter((i) => i >= from && i < to).length <= MOST_STRAYS.dates && to - from < inside;
    const few = repeats || to - from <= MOST_STRAYS.share * sorted.length;
    return few && gap > LEAST_GAP_SHARE * length && (length / (length + gap)) ** (inside - 1) < GAP_CHANCE;
  };
  for (;;) {
    const [start, end] = [edges[first] as number, edges[last] as number];
    if (start > 0 && !setsApart(gapBefore(start), 0, start)) first--;
    else if (end < sorted.length && !setsApart(gapBefore(end), end, sorted.length)) last++;
    else return core();
  }
}

function settleStrays(entries: Entry[], dates: (Period | undefined)[], span: Period, inquiry: Inquiry): Dated {
  const core = coreOf(dates.filter((date) => date !== undefined));
  const isStray = (date?: Period): boolean => date !== undefined && (date.from < core.from || date.from >= core.to);
  const strays = dates.filter(isStray);
  if (strays.length === 0) return { entries, dates, span };
  const text = `Dates such as ${isoDay(strays[0]?.from ?? 0)} lie far from the rest, in ${count(strays.length)} of the claims. What are they?`;
  const answer = inquiry.ask("strays", text, [
    { value: "undated", label: `Placeholders, so keep the claims without them: ${inWords(core)}` },
    { value: "real", label: `Real dates: ${inWords(span)}` },
    { value: "omit", label: "Claims from another time, to be left out" },
  ]);
  if (answer === "real") return { entries, dates, span };
  if (answer === "undated")
    return { entries, dates: dates.map((date) => (isStray(date) ? undefined : date)), span: core };
  if (answer === undefined) return { entries };
  for (const [i, { row }] of entries.entries())
    if (isStray(dates[i])) inquiry.leaveOut(row, "a date far from the rest");
  return {
    entries: entries.filter((_, i) => !isStray(dates[i])),
    dates: dates.filter((date) => !isStray(date)),
    span: core,
  };
}

/** Gives no dates while a question about them is open. */
export function dateEntries(entries: Entry[], table: Table, columns: Column[], inquiry: Inquiry): Dated {
  const name = chooseColumn(entries, table, columns, inquiry) ?? NONE;
  if (name === NONE) return { entries };
  if (table.names.length > 2) inquiry.notes.push(`The dates are those of ${name}.`);
  if (columns.find((column) => column.name === name)?.rank === DATE_RANK.handling)
    inquiry.notes.push(`${name} tells when the claims were handled, and not when they happened.`);
  const index = table.names.indexOf(name);
  const { orders, example, fiscal, dates: datesIn } = readingsOf(entries, { index, name });
  if (fiscal) inquiry.notes.push("These are fiscal years. Each counts as the calendar year in which it begins.");
  const choices = orders.map((value) => ({
    value,
    label: `${ORDER_NAMES[value]}, so ${isoDay(readDate(example, value, "date")?.from ?? 0)}: ${inWords(spanOf(datesIn(value)))}`,
  }));
  const order = (example ? inquiry.ask("order", `Which date is ${example}?`, choices) : orders[0]) as DateOrder;
  if (!order) return { entries };
  const ofAllRows = () =>
    readingsOf(
      table.rows.map((row) => ({ row, amount: 0 })),
      { index, name },
    ).dates(order);
  const dated = settleUndated({ entries, dates: datesIn(order) }, { table, index, ofAllRows }, inquiry);
  if (!dated) return { entries };
  const span = spanOf(dated.dates);
  if (span && span.to - span.from > 1) return settleStrays(dated.entries, dated.dates, span, inquiry);
  if (span) inquiry.notes.push("All claims have the same date, which does not tell how long they were observed.");
  return { entries: dated.entries };
}
