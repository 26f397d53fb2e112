import { failure } from "../../engine/failure.ts";
import { PAST_LIMIT } from "../bytes.ts";
import { MOST_COLUMNS, type Row, type Sheet } from "../sheet.ts";

/** As many as a text file at the limit could hold. A repeat or a far column makes cells that take no room in the file. */
const MOST_CELLS = 25_000_000;

/** Gathers a workbook's cells, which may come in any order. */
export class Grid {
  readonly #sheets: { sheet: Sheet; rows: Map<number, Row>; hidden: Set<number> }[] = [];
  #cells = 0;

  /** Later cells go into this sheet. */
  addSheet(name: string, hidden: boolean): void {
    this.#sheets.push({
      sheet: { name: name || "Sheet", hidden, rows: [], notes: [] },
      rows: new Map(),
      hidden: new Set(),
    });
  }

  /** Rows count from 1, and columns from 0. */
  set(number: number, column: number, text: string, isTotal = false): void {
    const current = this.#sheets.at(-1);
    if (!current || !text || !(column >= 0 && column < MOST_COLUMNS)) return;
    let row = current.rows.get(number);
    if (!row) {
      row = { number, cells: [], sheet: current.sheet.name };
      current.rows.set(number, row);
    }
    this.#cells += Math.max(1, column + 1 - row.cells.length);
    if (this.#cells > MOST_CELLS) throw failure("limit", `Unpacked, this workbook ${PAST_LIMIT}`);
    while (row.cells.length < column) row.cells.push("");
    row.cells[column] = text;
    if (isTotal) row.totals = [...(row.totals ?? []), text];
  }

  hideRow(number: number): void {
    this.#sheets.at(-1)?.hidden.add(number);
  }

  sheets(): Sheet[] {
    return this.#sheets.map(({ sheet, rows, hidden }) => {
      for (const number of hidden) Object.assign(rows.get(number) ?? {}, { hidden: true });
      return { ...sheet, rows: [...rows.values()].sort((a, b) => a.number - b.number) };
    });
  }
}
