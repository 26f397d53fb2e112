/** A row that holds something, with the number that a spreadsheet would show beside it. */
export interface Row {
  number: number;
  cells: string[];
  sheet: string;
  /** A filter, or the workbook's author, has hidden it. */
  hidden?: boolean;
  /** The texts of its cells whose formulas add up their columns. */
  totals?: string[];
}

export interface Sheet {
  name: string;
  rows: Row[];
  hidden?: boolean;
  /** What the cells of a text were split at. */
  separator?: string;
  /** The same text as one column, where a comma could be either a separator or a decimal mark. */
  unsplit?: Row[];
  /** Commas separate the cells, so a decimal point is the only sensible reading of 1.234. */
  commas?: boolean;
  /** The header and the rows begin with a quotation mark, as R writes them. */
  quoted?: boolean;
  notes: string[];
}

/** Stands in a workbook's cell whose formula has never been calculated. */
export const UNCALCULATED = "=formula";

export const MOST_COLUMNS = 500;

/** At most so many items, spread evenly over the list. */
export function spread<T>(items: T[], most: number): T[] {
  const stride = Math.ceil(items.length / most);
  return stride > 1 ? items.filter((_, i) => i % stride === 0) : items;
}

export function commonest<T>(items: T[]): T | undefined {
  const counts = new Map<T, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].toSorted((a, b) => b[1] - a[1])[0]?.[0];
}
