// Claims that stand side by side: in a column for each year, in blocks under the same names, or several to a line.

import { max, median, range } from "d3-array";
import { count } from "../model/format.ts";
import { anyAmount, looksLikeAmount } from "./amounts.ts";
import { candidatesOf } from "./columns.ts";
import { glance, tally } from "./entries.ts";
import type { Inquiry } from "./inquiry.ts";
import { SAMPLED_ROWS, type Table } from "./layout.ts";
import { AMOUNT_RANK, commonName, YEAR_IN_NAME } from "./names.ts";
import { spread } from "./sheet.ts";

/** The columns with the same name as this one, itself included. */
const alike = ({ names }: Table, name: string): number[] =>
  names.flatMap((other, i) => (commonName(other) === commonName(name) ? [i] : []));

/** The blocks one under another. A column that is not repeated belongs to each of them. */
function stacked(table: Table, amounts: number[]): Table {
  const groups = table.names.map((name) => alike(table, name)).filter((group, i) => group[0] === i);
  const years = amounts.map((i) => YEAR_IN_NAME.exec(table.names[i] ?? "")?.[0]);
  const yearly = years.every(Boolean);
  const names = groups.map(([i = 0]) => table.names[i]?.replace(YEAR_IN_NAME, "").trim() || "Amount");
  const rows = amounts.flatMap((amount, block) =>
    table.rows.flatMap((row) => {
      // A row without any amount is kept once, to be listed.
      if (!row.cells[amount] && (block > 0 || amounts.some((i) => row.cells[i]))) return [];
      const cells = groups.map((group) => row.cells[group[group.length > 1 ? block : 0] ?? -1] ?? "");
      return { ...row, cells: yearly ? [...cells, years[block] ?? ""] : cells };
    }),
  );
  return { ...table, names: yearly ? [...names, "Year of the column"] : names, rows };
}

/** One column, of every cell that holds something. */
function listed(table: Table): Table {
  const rows = table.rows.flatMap((row) => {
    // A list may open with a label or a bracket, as in x <- c(1, 2). Anything else with a digit is kept, to be listed.
    const bare = row.cells.map((cell) => (looksLikeAmount(cell) ? cell : cell.replace(/^.*[(:=[]\s*|[)\];]+$/g, "")));
    const numbers = bare.filter((cell) => /\d/.test(cell));
    return numbers.length > 0 ? numbers.map((cell) => ({ ...row, cells: [cell] })) : [row];
  });
  return { ...table, names: ["Amount"], rows };
}

/** Columns of one list have medians within this factor. */
const ALIKE_MEDIANS = 5;

/** Whether the lines hold only numbers of one kind, with no name for each column. */
function isList({ rows, names }: Table): boolean {
  const sample = spread(rows, SAMPLED_ROWS).map(({ cells }) => cells.filter(Boolean));
  const [numbers, widest] = [
    sample.filter((cells) => cells.every(looksLikeAmount)),
    max(sample, ({ length }) => length) ?? 0,
  ];
  const named = names.filter((name) => !/^Column \d+$/.test(name)).length;
  if (named > 1 || numbers.length < 0.9 * sample.length - 1 || numbers.filter(({ length }) => length > 1).length < 2)
    return false;
  const ragged = numbers.slice(0, -1).filter(({ length }) => length < widest).length > numbers.length / 4;
  const medians = range(widest).map((i) => median(numbers, (cells) => anyAmount(cells[i] ?? "")) ?? 0);
  return ragged || (widest > 2 && Math.max(...medians) < ALIKE_MEDIANS * Math.min(...medians));
}

const ONE_TO_A_ROW = { value: "rows", label: "One claim to a row" };
const EVERY_NUMBER = { value: "numbers", label: "Every number is a claim" };

function askOfAlike(table: Table, amounts: number[], inquiry: Inquiry): string | undefined {
  const names = amounts.map((i) => table.names[i]).join(", ");
  const choices = [
    { value: "stack", label: `Different claims: ${tally(amounts.flatMap((i) => glance(table, [i])))}` },
    { value: "rows", label: "Figures of the same claim, one claim to a row" },
  ];
  return inquiry.ask("layout", `The columns ${names} look alike. What do they hold?`, choices, [EVERY_NUMBER]);
}

function askOfList(table: Table, inquiry: Inquiry): string | undefined {
  const every = { ...EVERY_NUMBER, label: `${EVERY_NUMBER.label}: ${tally(glance(listed(table), [0]))}` };
  return inquiry.ask("layout", "Some lines hold several numbers. What are they?", [every, ONE_TO_A_ROW]);
}

/** Returns nothing while the question is open. */
export function settleLayout(table: Table, inquiry: Inquiry): Table | undefined {
  const [best] = new Set(table.names.map(commonName)).size < table.names.length ? candidatesOf(table).amounts : [];
  const amounts = best && best.rank > AMOUNT_RANK.other ? alike(table, best.name) : [];
  let answer: string | undefined;
  if (amounts.length > 1) answer = askOfAlike(table, amounts, inquiry);
  else if (isList(table)) answer = askOfList(table, inquiry);
  else answer = inquiry.presume("layout", "Layout", [ONE_TO_A_ROW, EVERY_NUMBER], ONE_TO_A_ROW.value);
  if (answer === "stack") return stacked(table, amounts);
  return answer === EVERY_NUMBER.value ? listed(table) : answer === undefined ? undefined : table;
}

/** A filter's hidden rows may be what its user meant to leave out, or be forgotten. Returns nothing while the question is open. */
export function settleFiltered(table: Table, inquiry: Inquiry): Table | undefined {
  const hidden = table.rows.filter((row) => row.hidden && row.cells.some(looksLikeAmount));
  if (hidden.length === 0) return table;
  const shown = { ...table, rows: table.rows.filter((row) => !row.hidden) };
  const { amounts, dates } = candidatesOf(table);
  const tallyOf = (each: Table): string => tally(glance(each, [amounts[0]?.index ?? 0], dates[0]));
  const answer = inquiry.ask(
    "filtered",
    `${count(hidden.length)} of the rows are hidden, as by a filter. Which rows are the claims?`,
    [
      { value: "all", label: `All: ${tallyOf(table)}` },
      { value: "shown", label: `Only those that are shown: ${tallyOf(shown)}` },
    ],
  );
  if (answer !== "shown") return answer ? table : undefined;
  for (const row of table.rows) if (row.hidden) inquiry.leaveOut(row, "hidden");
  return shown;
}
