// The steps from a file's sheets to its claims.
import type { Claims } from "../ruin.ts";
import { choosePlace, entriesInBands } from "./bands.ts";
import { settleFiltered, settleLayout } from "./blocks.ts";
import { type Dated, dateEntries, yearsOf } from "./calendar.ts";
import { chooseAmounts, withoutNumbers } from "./choice.ts";
import { settleNines } from "./codes.ts";
import { type Candidates, candidatesOf } from "./columns.ts";
import { guessCounts, settleCounts } from "./counts.ts";
import { decimalYear, isoDay } from "./dates.ts";
import { SEPARATORS } from "./delimited.ts";
import { chooseMark, type Entry, entriesOf } from "./entries.ts";
import { type Answers, type Decision, Inquiry } from "./inquiry.ts";
import type { Table } from "./layout.ts";
import { settleCurrency, settlePayments, settleSign } from "./ledger.ts";
import { AMOUNT_RANK } from "./names.ts";
import { answerFor, columnsIn, ROLES, type Role, unusedColumns } from "./roles.ts";
import type { Sheet } from "./sheet.ts";
import { chooseTable } from "./sheets.ts";
import { settleStatus } from "./status.ts";
import { noteUnusedTerms, settleDeductibles, settleLimits } from "./terms.ts";

/** The claims, with what the page shows about how they were read. */
export interface Reading {
  claims: Claims;
  decisions: Decision[];
  preview?: { names: string[]; rows: string[][]; roles: Record<Role, number[]> };
  /** Why there are no claims, though nothing is asked. The user may yet overrule how the file is read. */
  problem?: string;
  span?: { from: string; to: string };
}

const PREVIEW_ROWS = 5;
/** Claims from fewer days than these say little about a year. */
const DAYS_OF_A_SEASON = 91;

function settleComma(sheets: Sheet[], inquiry: Inquiry): Sheet[] | undefined {
  const [sheet] = sheets;
  if (sheet?.separator) {
    const choices = SEPARATORS.map(({ value, label }) => ({ value, label }));
    inquiry.presume(
      "separator",
      "Separator",
      choices,
      sheet.unsplit && inquiry.peek("comma") === "number" ? "none" : sheet.separator,
    );
  }
  if (!sheet?.unsplit) return sheets;
  const answer = inquiry.ask(
    "comma",
    `Is ${sheet.unsplit.find(({ cells }) => /^\d/.test(cells[0] ?? ""))?.cells[0]} one number, or two columns?`,
    [
      { value: "number", label: "One number" },
      { value: "separator", label: "Two columns" },
    ],
  );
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

/** The claims of a table with an amount in each row. */
function entriesByAmount(table: Table, candidates: Candidates, inquiry: Inquiry): Entry[] | undefined {
  const columns = chooseAmounts(table, candidates, inquiry);
  if (!columns) return undefined;
  if (candidates.amounts.length > 1) inquiry.notes.push(`The amounts are those of ${answerFor(table.names, columns)}.`);
  const mark = chooseMark(table, columns, inquiry);
  if (!mark) return undefined;
  const date = candidates.dates.find(({ index }) => !columns.includes(index));
  let entries = settleNines(entriesOf(table, columns, mark, date, inquiry), inquiry);
  entries &&= settleSign(entries, table, inquiry);
  entries &&= settleCurrency(entries, table, columns[0] ?? 0, inquiry);
  entries &&= settlePayments(entries, table, inquiry);
  return entries && settleCounts(losses(entries, inquiry), table, guessCounts(entries, table, inquiry), inquiry);
}

/** Returns nothing while a question about the amounts is open. */
function claimsIn(table: Table, inquiry: Inquiry): Dated | undefined {
  const candidates = candidatesOf(table);
  const hasAmounts = candidates.amounts.some(({ rank }) => rank >= AMOUNT_RANK.unknown);
  const bands = choosePlace(table, hasAmounts, inquiry);
  if (bands === undefined) return undefined;
  for (const row of table.above) inquiry.leaveOut(row, "above the table");
  let entries = bands ? entriesInBands(table, bands, inquiry) : entriesByAmount(table, candidates, inquiry);
  const mark = inquiry.peek("mark") === "," ? "," : ".";
  entries &&= settleDeductibles(entries, table, mark, inquiry);
  entries &&= settleStatus(settleLimits(entries, table, mark, inquiry), table, inquiry);
  if (entries) noteUnusedTerms(entries, table, mark, inquiry);
  const free = [...unusedColumns(table.names, inquiry), ...columnsIn(table.names, inquiry.peek("date"))];
  const dates = candidates.dates.filter(({ index }) => free.includes(index));
  return entries && dateEntries(entries, table, dates, inquiry);
}

/** One value for each claim, or null if none has any. */
function listOf<T, Lacking>(
  entries: Entry[],
  of: (entry: Entry) => T | undefined,
  lacking: Lacking,
): (T | Lacking)[] | null {
  return entries.some(of) ? entries.map((entry) => of(entry) ?? lacking) : null;
}

function previewOf({ names, rows }: Table, inquiry: Inquiry): Reading["preview"] {
  const roles = Object.keys(ROLES).map((role) => [role, columnsIn(names, inquiry.peek(role as Role))]);
  return { names, rows: rows.slice(0, PREVIEW_ROWS).map(({ cells }) => cells), roles: Object.fromEntries(roles) };
}

export function read(all: Sheet[], answers: Answers): Reading {
  const inquiry = new Inquiry(answers);
  const sheets = settleComma(all, inquiry);
  inquiry.notes.push(...(sheets ?? []).flatMap(({ notes }) => notes));
  const chosen = sheets && chooseTable(sheets, inquiry);
  const laidOut = chosen && settleLayout(chosen, inquiry);
  const shown = laidOut && settleFiltered(laidOut, inquiry);
  const table = shown ?? laidOut ?? chosen;
  const found = shown && claimsIn(shown, inquiry);
  const { entries = [], dates, span } = found ?? {};
  const places = new Map(all.map(({ name }, i) => [name, i]));
  const placeOf = (sheet: string): number => places.get(sheet) ?? 0;
  const { decisions, notes, leftOut } = inquiry;
  const questions = decisions.flatMap(({ key, text, choices, answer }) =>
    answer === undefined ? [{ key, text, choices }] : [],
  );
  const stuck = table && !found && questions.length === 0;
  if (span && span.to - span.from < DAYS_OF_A_SEASON)
    notes.push(
      `The claims span only ${span.to - span.from} days. If they come from one event or one season, they do not tell how many come in a year.`,
    );
  return {
    claims: {
      amounts: entries.map(({ amount }) => amount),
      years: span ? yearsOf(span) : null,
      period: span ? [decimalYear(span.from), decimalYear(span.to)] : null,
      claimYears: dates?.map((date) => (date ? Math.floor(decimalYear(date.from)) : 0)) ?? null,
      censored: listOf(entries, ({ censored }) => censored, false),
      deductibles: listOf(entries, ({ deductible }) => deductible, 0),
      limits: listOf(entries, ({ limit }) => limit, 0),
      intervals: listOf(entries, ({ interval }) => interval, null),
      questions,
      notes,
      leftOut: found ? leftOut.toSorted((a, b) => placeOf(a.sheet) - placeOf(b.sheet) || a.row - b.row) : [],
    },
    decisions,
    preview: table && previewOf(table, inquiry),
    problem: stuck ? (answers.amount ? "No column is chosen for the amounts." : withoutNumbers(table)) : undefined,
    span: span && { from: isoDay(span.from), to: isoDay(span.to - 1) },
  };
}
