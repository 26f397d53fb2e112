import { looksLikeAmount } from "./amounts.ts";
import { looksLikeDate } from "./dates.ts";

/** Where the claims are in a sheet. A column of -1 is none. */
export interface Layout {
  firstRow: number;
  headerRow: number;
  names: string[];
  amount: number;
  date: number;
}

const DATE_NAME = /date|dato|datum|fecha|data\b|year|jahr|année|annee|año|år|\btime|\bday|month|occur|period/i;
const AMOUNT_NAME =
  /loss|claim|amount|size|paid|cost|sever|incurred|value|schaden|betrag|montant|coût|importe|bel[øo][bp]|skade/i;
const LABEL_NAME = /(^|[^a-z])(id|no|nr|num|number|nummer|count|code|zip|index|age)([^a-z]|$)|#|[a-z]Id$/i;
const SAMPLE = 400;
const MOST_COLUMNS = 500;

export function guessLayout(rows: string[][]): Layout {
  const sample = rows
    .slice(0, 5 * SAMPLE)
    .filter((row) => row.some(Boolean))
    .slice(0, SAMPLE);
  const width = Math.min(Math.max(0, ...sample.map((row) => row.findLastIndex(Boolean) + 1)), MOST_COLUMNS);
  const columns = Array.from({ length: width }, (_, i) => {
    const cells = sample.map((row) => row[i] ?? "").filter(Boolean);
    const mostly = (test: (cell: string) => boolean): boolean =>
      cells.filter(test).length >= Math.max(cells.length * 0.4, 1);
    return { i, cells, numeric: mostly(looksLikeAmount), dated: mostly(looksLikeDate) };
  });
  const typed = columns.filter((column) => column.numeric || column.dated);
  const isValue = (cell = ""): boolean => looksLikeAmount(cell) || looksLikeDate(cell);
  // A title may hold a date or a number too, but a row of data fills the other columns as well.
  const isData = (row: string[]): boolean => {
    const values = typed.filter(({ i }) => isValue(row[i])).length;
    return values > 0 && (values === typed.length || (2 * values >= typed.length && row.filter(Boolean).length > 1));
  };
  let firstRow = Math.max(0, rows.slice(0, 5 * SAMPLE).findIndex(isData));
  const isHeader = (row: string[]): boolean =>
    typed.every(({ i }) => !isValue(row[i])) && row.filter(Boolean).length >= Math.max(2, typed.length);
  const lateHeader = rows.slice(firstRow, firstRow + 4).findIndex(isHeader);
  if (lateHeader > 0 && !rows.slice(0, firstRow).some(isHeader)) firstRow += lateHeader + 1;
  const above = rows
    .slice(0, firstRow)
    .map((row, at) => ({ at, filled: row.filter((cell) => /[^-=_\s]/.test(cell)).length }));
  const named = above.filter(({ at }) => rows[at]?.some((cell) => AMOUNT_NAME.test(cell) || DATE_NAME.test(cell)));
  const full = ({ filled }: { filled: number }): boolean => filled >= Math.min(2, typed.length);
  const headerRow = (named.findLast(full) ?? above.findLast(full))?.at ?? -1;
  const names = columns.map(({ i }) => rows[headerRow]?.[i] || `Column ${i + 1}`);
  const name = (column: { i: number }): string => names[column.i] ?? "";

  const numeric = columns.filter((column) => column.numeric);
  const dates = columns.filter(
    (column) =>
      (column.dated && numeric.some((other) => other !== column)) ||
      (column.numeric &&
        numeric.length > 1 &&
        DATE_NAME.test(name(column)) &&
        !AMOUNT_NAME.test(name(column).replace(/(loss|claim)[ _]?(date|year)/i, ""))),
  );
  const date =
    dates.find((column) => DATE_NAME.test(name(column))) ??
    dates.find((column) => !column.numeric) ??
    dates.find((column) => !AMOUNT_NAME.test(name(column)));
  const counts = ({ cells }: { cells: string[] }): boolean =>
    cells.length > 3 && cells.slice(2, 12).every((cell, k) => Number(cell) === Number(cells[k + 1]) + 1);
  const score = (column: (typeof columns)[number]): number =>
    3 * Number(/total|gesamt/i.test(name(column))) +
    2 * Number(AMOUNT_NAME.test(name(column))) -
    6 * Number(LABEL_NAME.test(name(column)) || counts(column) || dates.includes(column));
  const amount = numeric
    .filter((column) => column !== date)
    .toSorted((a, b) => score(a) - score(b))
    .at(-1);
  return { firstRow, headerRow, names, amount: amount?.i ?? -1, date: date?.i ?? -1 };
}
