import { isMissing, looksLikeAmount } from "./amounts.ts";
import { looksLikeDate } from "./dates.ts";
import { isKnownName } from "./names.ts";
import { commonest, MOST_COLUMNS, type Row, type Sheet, spread } from "./sheet.ts";

/** A sheet's rows under the names of their columns. */
export interface Table {
  /** No two are alike. */
  names: string[];
  rows: Row[];
  /** The titles and notes before the header. */
  above: Row[];
  /** The number of the header's row, if there is one. */
  headerRow?: number;
  commas: boolean;
}

export const SAMPLED_ROWS = 2000;
/** A header is looked for among so many rows. */
const HEADER_REACH = 40;
/** A title's lines may look like data, as in "Claims,120". More of them than this are data. */
const MOST_TITLE_FIGURES = 6;
/** A column holds values if this share of its filled cells do. A tiny file's header counts among them. */
const VALUE_SHARE = 0.4;

/** A column with fewer values than this share of the fullest one's may be a box of figures beside the table. */
const LEAST_FILLED = 0.25;

const isValue = (cell = ""): boolean => cell !== "" && (looksLikeAmount(cell) || looksLikeDate(cell));

/** A table with a column for each year. */
function listsYears(cells: string[]): boolean {
  const years = cells.filter(isValue).map(Number);
  const [first = 0, second = 0] = years;
  const step = second - first;
  return Math.abs(step) === 1 && first > 1900 && first < 2100 && years.every((year, i) => year === first + i * step);
}

/** The index of the row that names the most columns of values, or −1. */
function findHeader(rows: Row[], width: number): number {
  const sample = spread(rows, SAMPLED_ROWS / 4);
  const values = Array.from({ length: width }, (_, i) => {
    const filled = sample.map(({ cells }) => cells[i] ?? "").filter((cell) => !isMissing(cell));
    const count = filled.filter(isValue).length;
    return count >= VALUE_SHARE * filled.length ? count : 0;
  });
  const typed = values.flatMap((count, i) => (count > LEAST_FILLED * Math.max(...values) ? [i] : []));
  let best = { at: -1, score: 0 };
  let figures = 0;
  for (const [at, { cells }] of rows.slice(0, HEADER_REACH).entries()) {
    if (figures === 0 && listsYears(cells)) return at;
    if (typed.some((i) => isValue(cells[i]))) {
      if (++figures > MOST_TITLE_FIGURES) break;
      continue;
    }
    const names = cells.filter((cell) => /\p{L}/u.test(cell) && !isMissing(cell));
    const known = names.some(isKnownName);
    const placed = typed.filter((i) => cells[i]).length;
    const score = names.length && names.length + placed + Number(known);
    const mayFollowFigures = known && placed === typed.length && score > best.score;
    // A title fills one cell. R names all columns but the first.
    const wide = names.length >= Math.min(2, width - 1);
    if (wide && score > 0 && (figures === 0 ? score >= best.score : mayFollowFigures)) best = { at, score };
  }
  return best.at;
}

/** R writes a name before each row, and no heading for those. */
function hasRowNames(sheet: Sheet, header: string[], sample: Row[]): boolean {
  const longer = sample.filter(({ cells }) => cells.length === header.length + 1 && cells.at(-1));
  const distinct = new Set(sample.map(({ cells }) => cells[0])).size === sample.length;
  // An unquoted decimal comma makes every row longer too, and so may a last column without a name.
  const counted = !sheet.commas && sample.every(({ cells }) => /^\d+$/.test(cells[0] ?? ""));
  return longer.length > 0.9 * sample.length && distinct && (Boolean(sheet.quoted) || counted);
}

function distinctNames(given: string[], width: number): string[] {
  const names: string[] = [];
  for (let i = 0; i < width; i++) {
    const name = given[i]?.replace(/\s+/g, " ") || `Column ${i + 1}`;
    names.push(names.includes(name) ? `${name} (${i + 1})` : name);
  }
  return names;
}

/** Files that were joined may repeat the header in another order. The rows after that are put in the first one's. */
function aligned(rows: Row[], header: string[]): Row[] {
  const wanted = header.map((name) => name.toLowerCase());
  if (new Set(wanted).size < wanted.length) return rows;
  const isName = (cell = ""): boolean => cell !== "" && wanted.includes(cell.toLowerCase());
  let places: number[] | undefined;
  return rows.map((row) => {
    if (
      (isName(row.cells[0]) || isName(row.cells[1])) &&
      row.cells.filter(isName).length > Math.max(wanted.length / 2, 1)
    ) {
      const names = row.cells.map((name) => name.toLowerCase());
      places = names.join() === wanted.join() ? undefined : wanted.map((name) => names.indexOf(name));
    }
    return places ? { ...row, cells: places.map((place) => row.cells[place] ?? "") } : row;
  });
}

/** The header is sought, unless its index among the rows is given. That is −1 for none. */
export function tableOf(sheet: Sheet, headerAt?: number): Table {
  const widths = spread(sheet.rows, SAMPLED_ROWS).map(({ cells }) => cells.length);
  const widest = Math.min(Math.max(0, ...widths), MOST_COLUMNS);
  const at = headerAt ?? findHeader(sheet.rows, widest);
  const rows = sheet.rows.slice(at + 1);
  let header = sheet.rows[at]?.cells;
  if (header && !sheet.name && hasRowNames(sheet, header, spread(rows, SAMPLED_ROWS))) header = ["Row name", ...header];
  // Only in text can a separator inside a cell add one.
  const width = sheet.name ? widest : Math.min(header?.length ?? commonest(widths) ?? 1, MOST_COLUMNS);
  const above = sheet.rows.slice(0, Math.max(at, 0));
  return {
    names: distinctNames(header ?? [], width),
    rows: header ? aligned(rows, header) : rows,
    above,
    headerRow: sheet.rows[at]?.number,
    commas: Boolean(sheet.commas),
  };
}
