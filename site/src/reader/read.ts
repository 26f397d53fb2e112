// The steps from a file's sheets to its claims.
import { failure } from "../engine/failure.ts";
import type { Claims } from "../ruin.ts";
import { type Dated, dateEntries, yearsOf } from "./calendar.ts";
import { type Candidates, type Column, candidatesOf } from "./columns.ts";
import { decimalYear, isoDay } from "./dates.ts";
import { chooseMark, type Entry, entriesOf, glance, tally } from "./entries.ts";
import { type Answers, type Decision, Inquiry } from "./inquiry.ts";
import type { Table } from "./layout.ts";
import { settleCurrency, settlePayments, settleSign } from "./ledger.ts";
import { AMOUNT_RANK, rankAsAmount } from "./names.ts";
import { type Sheet, UNCALCULATED } from "./sheet.ts";
import { chooseTable } from "./sheets.ts";

/** The claims, with what the page shows about how they were read. */
export interface Reading {
  claims: Claims;
  decisions: Decision[];
  preview?: { names: string[]; rows: string[][] };
  span?: { from: string; to: string };
}

const MOST_OFFERED = 12;
const PREVIEW_ROWS = 5;
const RECALCULATE = "Open the workbook in a spreadsheet and save it, so that its formulas have values.";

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

function chooseAmounts(table: Table, { amounts, dates }: Candidates, inquiry: Inquiry): string | undefined {
  const uncalculated = table.names.filter((_, i) => table.rows.some(({ cells }) => cells[i] === UNCALCULATED));
  const [best] = amounts;
  if (!best)
    throw failure("invalid", `No column of this file holds numbers.${uncalculated.length ? ` ${RECALCULATE}` : ""}`);
  if (uncalculated.length > 0)
    inquiry.notes.push(`Formulas in ${uncalculated.join(", ")} have no stored value. ${RECALCULATE}`);
  const all = table.names.map((name) => ({ value: name, label: name }));
  const differs = ({ index }: Column): boolean =>
    index === best.index || table.rows.some(({ cells }) => cells[index] !== cells[best.index]);
  const from = (rank: number): Column[] => amounts.filter((column) => column.rank >= rank && differs(column));
  const rivals = from(best.rank === AMOUNT_RANK.named ? AMOUNT_RANK.qualified : AMOUNT_RANK.unknown);
  const alone = amounts.length === 1 && rankAsAmount(best.name) > AMOUNT_RANK.other;
  const rivalUncalculated = uncalculated.some((name) => name !== best.name && rankAsAmount(name) >= best.rank);
  if ((alone || rivals.length === 1) && !rivalUncalculated) return inquiry.presume("amount", "Amounts", all, best.name);
  const choices = (rivals.length > 0 ? from(AMOUNT_RANK.unknown) : amounts)
    .slice(0, MOST_OFFERED)
    .map(({ name, index }) => ({ value: name, label: `${name}: ${tally(glance(table, index, dates[0]))}` }));
  return inquiry.ask("amount", "Which column holds the claim amounts?", choices, all);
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
  const name = chooseAmounts(table, candidates, inquiry);
  if (name === undefined) return undefined;
  if (candidates.amounts.length > 1) inquiry.notes.push(`The amounts are those of ${name}.`);
  const index = table.names.indexOf(name);
  const mark = chooseMark(table, index, inquiry);
  if (!mark) return undefined;
  for (const row of table.above) inquiry.leaveOut(row, "above the table");
  const dates = candidates.dates.filter((column) => column.index !== index);
  let entries = settleSign(entriesOf(table, index, mark, dates[0], inquiry), inquiry);
  entries &&= settleCurrency(entries, table, index, inquiry);
  entries &&= settlePayments(entries, table, index, inquiry);
  return entries && dateEntries(losses(entries, inquiry), table, dates, inquiry);
}

export function read(all: Sheet[], answers: Answers): Reading {
  const inquiry = new Inquiry(answers);
  const sheets = settleComma(all, inquiry);
  inquiry.notes.push(...(sheets ?? []).flatMap(({ notes }) => notes));
  const table = sheets && chooseTable(sheets, inquiry);
  const found = table && claimsIn(table, inquiry);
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
