// The steps from a file's sheets to its claims.
import type { Claims } from "../ruin.ts";
import { settleLayout } from "./blocks.ts";
import { type Dated, dateEntries, yearsOf } from "./calendar.ts";
import { chooseAmounts } from "./choice.ts";
import { settleCounts, settleNines } from "./codes.ts";
import { candidatesOf } from "./columns.ts";
import { decimalYear, isoDay } from "./dates.ts";
import { chooseMark, type Entry, entriesOf } from "./entries.ts";
import { type Answers, type Decision, Inquiry } from "./inquiry.ts";
import type { Table } from "./layout.ts";
import { settleCurrency, settlePayments, settleSign } from "./ledger.ts";
import type { Sheet } from "./sheet.ts";
import { chooseTable } from "./sheets.ts";

/** The claims, with what the page shows about how they were read. */
export interface Reading {
  claims: Claims;
  decisions: Decision[];
  preview?: { names: string[]; rows: string[][] };
  span?: { from: string; to: string };
}

const PREVIEW_ROWS = 5;

function settleComma(sheets: Sheet[], inquiry: Inquiry): Sheet[] | undefined {
  const [sheet] = sheets;
  if (!sheet?.unsplit) return sheets;
  const answer = inquiry.ask("comma", `Is ${sheet.unsplit[0]?.cells[0]} one number, or two columns?`, [
    { value: "number", label: "One number" },
    { value: "separator", label: "Two columns" },
  ]);
  if (answer === "number") return [{ ...sheet, rows: sheet.unsplit, commas: false }];
  return answer ? sheets : undefined;
}

function losses(entries: Entry[], inquiry: Inquiry): Entry[] {
  for (const { row, amount } of entries) if (amount <= 0) inquiry.leaveOut(row, amount === 0 ? "zero" : "negative");
  const kept = entries.filter(({ amount }) => amount > 0);
  if (kept.length > 0 && kept.every(({ amount }) => Number.isInteger(amount) && amount >= 1900 && amount <= 2100))
    inquiry.notes.push("These amounts look like years. Check that the right column is chosen.");
  return kept;
}

/** Returns nothing while a question about the amounts is open. */
function claimsIn(table: Table, inquiry: Inquiry): Dated | undefined {
  const candidates = candidatesOf(table);
  const columns = chooseAmounts(table, candidates, inquiry);
  if (!columns) return undefined;
  if (candidates.amounts.length > 1)
    inquiry.notes.push(`The amounts are those of ${columns.map((i) => table.names[i]).join(" + ")}.`);
  const [index = 0] = columns;
  const mark = chooseMark(table, columns, inquiry);
  if (!mark) return undefined;
  for (const row of table.above) inquiry.leaveOut(row, "above the table");
  const dates = candidates.dates.filter((column) => !columns.includes(column.index));
  let entries = settleNines(entriesOf(table, columns, mark, dates[0], inquiry), inquiry);
  entries &&= settleSign(entries, table, inquiry);
  entries &&= settleCurrency(entries, table, index, inquiry);
  entries &&= settlePayments(entries, table, index, inquiry);
  entries &&= settleCounts(losses(entries, inquiry), table, index, inquiry);
  return entries && dateEntries(entries, table, dates, inquiry);
}

export function read(all: Sheet[], answers: Answers): Reading {
  const inquiry = new Inquiry(answers);
  const sheets = settleComma(all, inquiry);
  inquiry.notes.push(...(sheets ?? []).flatMap(({ notes }) => notes));
  const chosen = sheets && chooseTable(sheets, inquiry);
  const laidOut = chosen && settleLayout(chosen, inquiry);
  const table = laidOut ?? chosen;
  const found = laidOut && claimsIn(laidOut, inquiry);
  const { entries = [], dates, span } = found ?? {};
  const places = new Map(all.map(({ name }, i) => [name, i]));
  const placeOf = (sheet: string): number => places.get(sheet) ?? 0;
  const { decisions, notes, leftOut } = inquiry;
  return {
    claims: {
      amounts: entries.map(({ amount }) => amount),
      years: span ? yearsOf(span) : null,
      period: span ? [decimalYear(span.from), decimalYear(span.to)] : null,
      claimYears: dates?.map((date) => (date ? Math.floor(decimalYear(date.from)) : 0)) ?? null,
      questions: decisions.flatMap(({ key, text, choices, answer }) =>
        answer === undefined ? [{ key, text, choices }] : [],
      ),
      notes,
      leftOut: found ? leftOut.toSorted((a, b) => placeOf(a.sheet) - placeOf(b.sheet) || a.row - b.row) : [],
    },
    decisions,
    preview: table && { names: table.names, rows: table.rows.slice(0, PREVIEW_ROWS).map(({ cells }) => cells) },
    span: span && { from: isoDay(span.from), to: isoDay(span.to - 1) },
  };
}
