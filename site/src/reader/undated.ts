// Rows without a date, in a file that has dates: claims that lost theirs, claims under a heading, or no claims at all.
import { max } from "d3-array";
import { count } from "../model/format.ts";
import { isMissing } from "./amounts.ts";
import type { Period } from "./dates.ts";
import { type Entry, tally } from "./entries.ts";
import type { Inquiry } from "./inquiry.ts";
import { SAMPLED_ROWS, type Table } from "./layout.ts";
import { type Row, spread } from "./sheet.ts";

interface Claims {
  entries: Entry[];
  dates: (Period | undefined)[];
}

interface DateColumn {
  table: Table;
  index: number;
  /** The date in each of the table's rows, claim or not. */
  ofAllRows(): (Period | undefined)[];
}

/** With more of the dates missing, they may be written only where they change. */
const MOST_LOST = 0.2;

function carriedDown({ entries }: Claims, { table, ofAllRows }: DateColumn): (Period | undefined)[] {
  const above = new Map<Row, Period | undefined>();
  let last: Period | undefined;
  for (const [i, date] of ofAllRows().entries()) {
    last = date ?? last;
    above.set(table.rows[i] as Row, last);
  }
  return entries.map(({ row }) => above.get(row));
}

/** Whether a row is unlike the dated ones: by words in place of its date, by its empty cells, or by its size. */
function oddness(dated: Entry[], index: number): (entry: Entry) => boolean {
  const sample = spread(dated, SAMPLED_ROWS).map(({ row }) => row.cells);
  const alwaysFilled = (sample[0] ?? []).flatMap((_, i) =>
    i !== index && sample.every((cells) => cells[i]) ? [i] : [],
  );
  const largest = max(dated, ({ amount }) => amount) ?? 0;
  return ({ row: { cells }, amount }) => {
    const cell = cells[index] ?? "";
    const hasWords = /\p{L}/u.test(cell) && !isMissing(cell) && !/^(unknown|tb[acd])$/i.test(cell);
    return hasWords || alwaysFilled.some((i) => !cells[i]) || amount > largest;
  };
}

/** Returns nothing while the question is open. */
export function settleUndated(claims: Claims, column: DateColumn, inquiry: Inquiry): Claims | undefined {
  const { entries, dates } = claims;
  const [dated, undated] = [entries.filter((_, i) => dates[i]), entries.filter((_, i) => !dates[i])];
  if (undated.length === 0) return claims;
  const odd = undated.filter(oddness(dated, column.index));
  const many = undated.length > MOST_LOST * entries.length;
  if (odd.length === 0 && !many) {
    inquiry.notes.push(`Claims kept without a readable date: ${count(undated.length)}.`);
    return claims;
  }
  const doubted = new Set(many ? undated : odd);
  const kept = entries.filter((entry) => !doubted.has(entry));
  const example = (odd[0] ?? undated[0])?.row;
  const text = `${count(doubted.size)} of the rows have no date, such as row ${example?.number}: "${example?.cells.filter(Boolean).join(" | ").slice(0, 60)}". What are they?`;
  const answer = inquiry.ask("undated", text, [
    ...(kept.length > 0 ? [{ value: "omit", label: `Totals or notes, to be left out: ${tally(kept)}` }] : []),
    { value: "keep", label: `Claims without a date: ${tally(entries)}` },
    { value: "above", label: `Claims with the date that stands above them: ${tally(entries)}` },
  ]);
  if (answer === "above") return { entries, dates: carriedDown(claims, column) };
  if (answer !== "omit") return answer ? claims : undefined;
  for (const { row } of doubted) inquiry.leaveOut(row, "no date");
  return { entries: kept, dates: dates.filter((_, i) => !doubted.has(entries[i] as Entry)) };
}
