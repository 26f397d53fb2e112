// Which column holds the amounts, or which columns add up to them.
import { mean } from "d3-array";
import { anyAmount } from "./amounts.ts";
import { type Candidates, type Column, RULED_OUT } from "./columns.ts";
import { glance, tally } from "./entries.ts";
import type { Inquiry } from "./inquiry.ts";
import { SAMPLED_ROWS, type Table } from "./layout.ts";
import { AMOUNT_RANK, namesPart, namesReserve, rankAsAmount } from "./names.ts";
import { answerFor, choicesFor, columnsIn, NONE, ROLES } from "./roles.ts";
import { spread, UNCALCULATED } from "./sheet.ts";

/** A question lists so many columns, and so many in a sum. The user can still choose any. */
const MOST_OFFERED = 30;
const RECALCULATE = "Open the workbook in a spreadsheet and save it, so that its formulas have values.";
/** The heads of one claim have means within this factor. */
const ALIKE_SIZES = 30;

const uncalculatedIn = (table: Table): string[] =>
  table.names.filter((_, i) => table.rows.some(({ cells }) => cells[i] === UNCALCULATED));

/** Why a table gives no claims, unless the user changes how it is read. */
export const withoutNumbers = (table: Table): string =>
  `No column of this file holds numbers.${uncalculatedIn(table).length ? ` ${RECALCULATE}` : ""}`;

/**
 * The columns whose values look like heads of the same claims as the best one's, itself included: money of a like size,
 * written alike, of which several are at times 0. There are none if the best is their total.
 */
function headsBeside(table: Table, best: Column, amounts: Column[]): Column[] {
  const sample = spread(table.rows, SAMPLED_ROWS);
  const profileOf = (column: Column) => {
    const values = sample.map(({ cells }) => Math.abs(anyAmount(cells[column.index] ?? "") ?? 0));
    return { column, values, size: mean(values.filter(Boolean)) ?? 0, cents: !values.every(Number.isInteger) };
  };
  const own = profileOf(best);
  const heads = amounts
    .filter((column) => column.rank >= AMOUNT_RANK.unknown)
    .map(profileOf)
    .filter(({ size, cents }) => cents === own.cents && Math.max(size / own.size, own.size / size) < ALIKE_SIZES);
  const isLacking = ({ values }: typeof own): boolean =>
    values.filter((value, i) => value === 0 && heads.some((other) => other.values[i])).length >
    Math.max(1, values.length / 20);
  return isLacking(own) && heads.filter(isLacking).length > 1 ? heads.map(({ column }) => column) : [];
}

/** The columns that may add up to a claim: its heads, what is paid and reserved, or all that are plausible. */
function sumsAmong(amounts: Column[], heads: Column[]): number[][] {
  const money = amounts.filter(({ rank }) => rank >= AMOUNT_RANK.other);
  const reserved = money.filter((column) => column === amounts[0] || namesReserve(column.name));
  const unnamed = money.filter(({ rank }) => rank === AMOUNT_RANK.unknown);
  const withUnnamed = unnamed.length > 0 ? money.filter(({ rank }) => rank >= AMOUNT_RANK.unknown) : [];
  return [
    heads,
    money.filter(({ name }) => namesPart(name)),
    reserved,
    amounts[0] === unnamed[0] ? unnamed : [],
    withUnnamed,
  ]
    .filter(({ length }) => length > 1 && length <= MOST_OFFERED)
    .map((columns) => columns.map(({ index }) => index).sort((a, b) => a - b));
}

/** Returns the places of the columns, or nothing while the question is open. */
export function chooseAmounts(table: Table, { amounts, dates }: Candidates, inquiry: Inquiry): number[] | undefined {
  const { names } = table;
  const [uncalculated, all] = [uncalculatedIn(table), choicesFor("amount", names, inquiry)];
  const chosen = (answer?: string): number[] | undefined => {
    const columns = columnsIn(names, answer);
    return columns.length > 0 ? columns : undefined;
  };
  const [best] = amounts;
  if (!best) return chosen(inquiry.presume("amount", ROLES.amount.label, all, NONE));
  if (uncalculated.length > 0)
    inquiry.notes.push(`Formulas in ${uncalculated.join(", ")} have no stored value. ${RECALCULATE}`);
  const heads = headsBeside(table, best, amounts);
  const differs = ({ index }: Column): boolean =>
    index === best.index || table.rows.some(({ cells }) => cells[index] !== cells[best.index]);
  const from = (rank: number): Column[] => amounts.filter((column) => column.rank >= rank && differs(column));
  const rivals = from(best.rank === AMOUNT_RANK.named ? AMOUNT_RANK.qualified : AMOUNT_RANK.unknown);
  const alone = amounts.length === 1 && rankAsAmount(best.name) > AMOUNT_RANK.other;
  const rivalUncalculated = uncalculated.some((name) => name !== best.name && rankAsAmount(name) >= best.rank);
  const onlyPart = namesPart(best.name) && amounts.some((other) => other !== best && namesPart(other.name));
  if ((alone || rivals.length === 1) && !rivalUncalculated && !onlyPart && heads.length === 0)
    return chosen(inquiry.presume("amount", ROLES.amount.label, all, best.name));
  const singles = from(best.rank > RULED_OUT ? AMOUNT_RANK.other : RULED_OUT).slice(0, MOST_OFFERED);
  const offered = [...singles.map(({ index }) => [index]), ...sumsAmong(amounts, heads)];
  const choices = [...new Set(offered.map((columns) => answerFor(names, columns)))].map((value) => ({
    value,
    label: `${value}: ${tally(glance(table, columnsIn(names, value), dates[0]))}`,
  }));
  return chosen(inquiry.ask("amount", "Which column holds the claim amounts?", choices, all));
}
