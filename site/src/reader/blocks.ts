// Claims that stand side by side: in a column for each year, or in blocks under the same names.
import { candidatesOf } from "./columns.ts";
import { glance, tally } from "./entries.ts";
import type { Inquiry } from "./inquiry.ts";
import type { Table } from "./layout.ts";
import { AMOUNT_RANK, commonName, YEAR_IN_NAME } from "./names.ts";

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

/** Returns nothing while the question is open. */
export function settleLayout(table: Table, inquiry: Inquiry): Table | undefined {
  if (new Set(table.names.map(commonName)).size === table.names.length) return table;
  const [best] = candidatesOf(table).amounts;
  const amounts = best && best.rank > AMOUNT_RANK.other ? alike(table, best.name) : [];
  if (amounts.length < 2) return table;
  const names = amounts.map((i) => table.names[i]).join(", ");
  const answer = inquiry.ask("layout", `The columns ${names} look alike. What do they hold?`, [
    { value: "stack", label: `Different claims: ${tally(amounts.flatMap((i) => glance(table, [i])))}` },
    { value: "rows", label: "Figures of the same claim, one claim to a row" },
  ]);
  if (answer === undefined) return undefined;
  return answer === "stack" ? stacked(table, amounts) : table;
}
