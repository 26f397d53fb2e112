// Which column holds the amounts, or which columns add up to them.
import { failure } from "../engine/failure.ts";
import type { Candidates, Column } from "./columns.ts";
import { glance, tally } from "./entries.ts";
import type { Inquiry } from "./inquiry.ts";
import type { Table } from "./layout.ts";
import { AMOUNT_RANK, namesPart, namesReserve, rankAsAmount } from "./names.ts";
import { UNCALCULATED } from "./sheet.ts";

const MOST_OFFERED = 12;
const RECALCULATE = "Open the workbook in a spreadsheet and save it, so that its formulas have values.";

/** The columns that may add up to a claim: its heads, what is paid and reserved, or all that are plausible. */
function sumsAmong(amounts: Column[]): Column[][] {
  const money = amounts.filter(({ rank }) => rank >= AMOUNT_RANK.other).toSorted((a, b) => a.index - b.index);
  const reserved = money.filter((column) => column === amounts[0] || namesReserve(column.name));
  const unnamed =
    amounts[0]?.rank === AMOUNT_RANK.unknown ? money.filter(({ rank }) => rank === AMOUNT_RANK.unknown) : [];
  return [money.filter(({ name }) => namesPart(name)), reserved, unnamed].filter(
    ({ length }) => length > 1 && length <= MOST_OFFERED,
  );
}

/** Returns the places of the columns, or nothing while the question is open. */
export function chooseAmounts(table: Table, { amounts, dates }: Candidates, inquiry: Inquiry): number[] | undefined {
  const uncalculated = table.names.filter((_, i) => table.rows.some(({ cells }) => cells[i] === UNCALCULATED));
  const [best] = amounts;
  if (!best)
    throw failure("invalid", `No column of this file holds numbers.${uncalculated.length ? ` ${RECALCULATE}` : ""}`);
  if (uncalculated.length > 0)
    inquiry.notes.push(`Formulas in ${uncalculated.join(", ")} have no stored value. ${RECALCULATE}`);
  const nameOf = (columns: Column[]): string => columns.map(({ name }) => name).join(" + ");
  const sums = sumsAmong(amounts);
  const readings = new Map([
    ...table.names.map((name, index): [string, number[]] => [name, [index]]),
    ...sums.map((columns): [string, number[]] => [nameOf(columns), columns.map(({ index }) => index)]),
  ]);
  const all = [...readings.keys()].map((name) => ({ value: name, label: name }));
  const differs = ({ index }: Column): boolean =>
    index === best.index || table.rows.some(({ cells }) => cells[index] !== cells[best.index]);
  const from = (rank: number): Column[] => amounts.filter((column) => column.rank >= rank && differs(column));
  const rivals = from(best.rank === AMOUNT_RANK.named ? AMOUNT_RANK.qualified : AMOUNT_RANK.unknown);
  const alone = amounts.length === 1 && rankAsAmount(best.name) > AMOUNT_RANK.other;
  const rivalUncalculated = uncalculated.some((name) => name !== best.name && rankAsAmount(name) >= best.rank);
  const onlyPart = namesPart(best.name) && amounts.some((other) => other !== best && namesPart(other.name));
  if ((alone || rivals.length === 1) && !rivalUncalculated && !onlyPart)
    return readings.get(inquiry.presume("amount", "Amounts", all, best.name));
  const singles = (rivals.length > 0 ? from(AMOUNT_RANK.unknown) : amounts).slice(0, MOST_OFFERED);
  const choices = [...new Set([...singles.map(({ name }) => name), ...sums.map(nameOf)])].map((value) => ({
    value,
    label: `${value}: ${tally(glance(table, readings.get(value) ?? [], dates[0]))}`,
  }));
  return readings.get(inquiry.ask("amount", "Which column holds the claim amounts?", choices, all) ?? "");
}
