// Which sheets of a workbook hold the claims.
import { type Candidates, candidatesOf } from "./columns.ts";
import { glance, tally } from "./entries.ts";
import type { Inquiry } from "./inquiry.ts";
import { type Table, tableOf } from "./layout.ts";
import { AMOUNT_RANK, commonName, YEAR_IN_NAME } from "./names.ts";
import { NONE } from "./roles.ts";
import type { Sheet } from "./sheet.ts";

interface Found extends Candidates {
  sheet: Sheet;
  table: Table;
}

/** A sheet with a few numbers under an unknown name is a note, and no rival to one of claims. */
const LEAST_RIVAL_ROWS = 5;

const rankOf = ({ amounts }: Found): number => amounts[0]?.rank ?? -Infinity;

const signatureOf = ({ table }: Found): string => table.names.map(commonName).toSorted().join("\n");

/** One table, whose columns are matched by name. A sheet's amounts and dates join the first one's under any name. */
function stacked(group: Found[]): Table {
  const first = group[0] as Found;
  const names = [...first.table.names];
  const placeOf = (found: Found, name: string, index: number): number => {
    const exact = names.indexOf(name);
    if (exact >= 0) return exact;
    const twin = (["amounts", "dates"] as const)
      .map((kind) => (found[kind][0]?.index === index ? first[kind][0] : undefined))
      .find((column) => column && !found.table.names.includes(column.name));
    const alike = names.findIndex((each) => commonName(each) === commonName(name) && !found.table.names.includes(each));
    return alike >= 0 ? alike : (twin?.index ?? names.push(name) - 1);
  };
  const places = group.map((found) => found.table.names.map((name, index) => placeOf(found, name, index)));
  const yearly = group.every(({ sheet, dates }) => dates.length === 0 && YEAR_IN_NAME.test(sheet.name));
  if (yearly) names.push("Year of the sheet");
  const rows = group.flatMap(({ table, sheet }, i) =>
    table.rows.map((row) => {
      const cells = names.map(() => "");
      for (const [index, place] of places[i]?.entries() ?? []) cells[place] = row.cells[index] ?? "";
      if (yearly) cells[names.length - 1] = YEAR_IN_NAME.exec(sheet.name)?.[0] ?? "";
      return { ...row, cells };
    }),
  );
  return { names, rows, above: group.flatMap(({ table }) => table.above), commas: false };
}

/** The sheets that could hold the claims. A hidden one counts only if it is like one of the others. */
function rivalsAmong(usable: Found[]): Found[] {
  const shown = usable.some(({ sheet }) => !sheet.hidden) ? usable.filter(({ sheet }) => !sheet.hidden) : usable;
  const likely = shown.filter(
    (found) =>
      rankOf(found) >= AMOUNT_RANK.qualified ||
      (rankOf(found) === AMOUNT_RANK.unknown && found.table.rows.length >= LEAST_RIVAL_ROWS),
  );
  const signatures = (likely.length > 0 ? likely : shown).map(signatureOf);
  return usable.filter((found) => signatures.includes(signatureOf(found)));
}

// A sheet's name cannot hold a slash.
const nameOf = (group: Found[]): string => group.map(({ sheet }) => sheet.name).join("/");

function titleOf(group: Found[]): string {
  const names = group.map(({ sheet }) => sheet.name + (sheet.hidden ? " (hidden)" : ""));
  return names.length > 1 ? `${names.join(", ")} together` : names.join();
}

function chooseGroup(usable: Found[], inquiry: Inquiry): Found[] | undefined {
  const rivals = rivalsAmong(usable);
  const alike = rivals.map((found) => rivals.filter((other) => signatureOf(other) === signatureOf(found)));
  const groups = new Map([...alike, rivals, ...rivals.map((found) => [found])].map((group) => [nameOf(group), group]));
  const offered = [...groups.values()];
  for (const found of usable) groups.set(nameOf([found]), [found]);
  const all = [...groups].map(([value, group]) => ({ value, label: titleOf(group) }));
  if (rivals.length === 1) return groups.get(inquiry.presume("sheet", "Sheet", all, nameOf(rivals)));
  const choices = offered.map((group) => ({
    value: nameOf(group),
    label: `${titleOf(group)}: ${tally(group.flatMap(({ table, amounts, dates }) => glance(table, [amounts[0]?.index ?? 0], dates[0])))}`,
  }));
  return groups.get(inquiry.ask("sheet", "Which sheets hold the claims?", choices, all) ?? "");
}

/** So many of the first rows can be chosen as the header. */
const OFFERED_HEADERS = 15;

function underHeader(sheet: Sheet, guessed: Table, inquiry: Inquiry): Table {
  const rows = sheet.rows.slice(0, Math.max(OFFERED_HEADERS, guessed.above.length + 1));
  const choices = rows.map(({ number, cells }) => ({
    value: String(number),
    label: `Row ${number}: ${cells.filter(Boolean).join(", ").slice(0, 30)}`,
  }));
  const plain = String(guessed.headerRow ?? NONE);
  const answer = inquiry.presume("header", "Header", [{ value: NONE, label: "None" }, ...choices], plain);
  return answer === plain
    ? guessed
    : tableOf(
        sheet,
        choices.findIndex(({ value }) => value === answer),
      );
}

/** Returns nothing while the question is open. */
export function chooseTable(sheets: Sheet[], inquiry: Inquiry): Table | undefined {
  const [only] = sheets;
  if (only && sheets.length === 1) return underHeader(only, tableOf(only), inquiry);
  const all = sheets.map((sheet) => {
    const table = tableOf(sheet);
    return { sheet, table, ...candidatesOf(table) };
  });
  const usable = all.filter(({ amounts }) => amounts.length > 0);
  const group = usable.length > 0 ? chooseGroup(usable, inquiry) : all.slice(0, 1);
  if (!group) return undefined;
  const others = all.filter((found) => !group.includes(found));
  if (others.length > 0) inquiry.notes.push(`Sheets not read: ${others.map((found) => titleOf([found])).join(", ")}.`);
  for (const { sheet } of others) for (const row of sheet.rows) inquiry.leaveOut(row, "on another sheet");
  const [first] = group;
  return first && group.length === 1 ? underHeader(first.sheet, first.table, inquiry) : stacked(group);
}
