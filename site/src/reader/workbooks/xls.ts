// Reads the cells of an Excel 97–2003 workbook ([MS-XLS]).
import CFB from "cfb";
import { failure } from "../../engine/failure.ts";
import { type BiffRecord, recordsOf, START_OF_PART } from "./biff.ts";
import { type Format, formatOf, plain } from "./formats.ts";
import type { Grid } from "./grid.ts";

const GLOBAL = { password: 0x2f, dateMode: 0x22, format: 0x41e, style: 0xe0, sheet: 0x85, strings: 0xfc };
const CELL = {
  shared: 0xfd,
  label: 0x204,
  rich: 0xd6,
  number: 0x203,
  packed: 0x27e,
  packedRun: 0xbd,
  flag: 0x205,
  formula: 0x06,
};
const [ROW, FORMULA_TEXT] = [0x208, 0x207];
const EXCEL_97 = 0x600;
const ERROR = "#VALUE!";
const PASSWORD = "This workbook is protected by a password. Save a copy without it.";

interface Book {
  sheets: { name: string; start: number; hidden: boolean }[];
  strings: string[];
  formats: Format[];
}

function readBook(stream: DataView): Book {
  const book: Book = { sheets: [], strings: [], formats: [] };
  const codes = new Map<number, string>();
  const styles: number[] = [];
  let from1904 = false;
  for (const record of recordsOf(stream, 0)) {
    if (record.type === START_OF_PART && record.whole(2) !== EXCEL_97)
      throw failure("invalid", "This workbook is from Excel 95 or earlier. Save it as xlsx or CSV.");
    if (record.type === GLOBAL.password) throw failure("invalid", PASSWORD);
    if (record.type === GLOBAL.dateMode) from1904 = record.whole(2) === 1;
    if (record.type === GLOBAL.format) codes.set(record.whole(2), record.text(2));
    if (record.type === GLOBAL.style) styles.push(record.whole(4) >>> 16);
    if (record.type === GLOBAL.sheet) {
      const [start, state, kind] = [record.whole(4), record.whole(1), record.whole(1)];
      const isNew = book.sheets.every((sheet) => sheet.start !== start);
      if (kind === 0 && isNew) book.sheets.push({ start, hidden: (state & 3) > 0, name: record.text(1) });
    }
    if (record.type === GLOBAL.strings) {
      record.skip(8);
      while (!record.exhausted) book.strings.push(record.text(2).trim());
    }
  }
  return { ...book, formats: styles.map((id) => formatOf(id, codes.get(id), from1904)) };
}

/** The bytes after each kind of token in a formula ([MS-XLS], 2.5.198). Operators have none. */
const TOKEN_SIZES: Record<number, number> = {
  25: 3,
  28: 1,
  29: 1,
  30: 2,
  31: 8,
  33: 2,
  34: 3,
  35: 4,
  36: 4,
  58: 6,
  59: 10,
};

/** Whether a formula reads several rows of its own column, as a total does. */
function addsUpColumn(record: BiffRecord, column: number): boolean {
  const [FIRST_OPERATOR, TEXT, FIRST_OPERAND, AREA] = [0x03, 0x17, 0x20, 0x25];
  const COLUMN = 0x3fff; // the other bits tell relative from absolute
  record.skip(8);
  while (!record.exhausted) {
    const written = record.whole(1);
    const token = written < FIRST_OPERAND ? written : FIRST_OPERAND + (written % FIRST_OPERAND);
    const size = token >= FIRST_OPERATOR && token < TEXT ? 0 : token === AREA ? 8 : TOKEN_SIZES[token];
    if (token === TEXT && record.left >= 2) {
      const [letters, wide] = [record.whole(1), record.whole(1) & 1];
      record.skip(Math.min(letters << wide, record.left));
    } else if (size === undefined || size > record.left) return false;
    else if (token !== AREA) record.skip(size);
    else {
      const [top, bottom, from, to] = [
        record.whole(2),
        record.whole(2),
        record.whole(2) & COLUMN,
        record.whole(2) & COLUMN,
      ];
      if (top < bottom && from <= column && column <= to) return true;
    }
  }
  return false;
}

const flagText = (value: number): string => (value ? "TRUE" : "FALSE");

function readSheet(stream: DataView, start: number, { strings, formats }: Book, grid: Grid): void {
  const cellTypes = Object.values(CELL);
  let [row, column] = [0, 0];
  const formatted = (style: number, value: number): string => (formats[style] ?? plain)(value);
  const readFormula = (record: BiffRecord, style: number): void => {
    const [BOOLEAN, FAULT, NO_NUMBER] = [1, 2, 0xffff];
    const result = record.eight();
    if (result.getUint16(6) !== NO_NUMBER)
      grid.set(row, column, formatted(style, result.getFloat64(0, true)), addsUpColumn(record, column));
    else if (result.getUint8(0) === BOOLEAN) grid.set(row, column, flagText(result.getUint8(2)));
    else if (result.getUint8(0) === FAULT) grid.set(row, column, ERROR);
  };
  const textOf = (record: BiffRecord, style: number): string => {
    if (record.type === CELL.number) return formatted(style, record.eight().getFloat64(0, true));
    if (record.type === CELL.packed || record.type === CELL.packedRun) return formatted(style, record.packed());
    if (record.type === CELL.label || record.type === CELL.rich) return record.text(2).trim();
    if (record.type === CELL.flag) return [flagText(record.whole(1)), ERROR][record.whole(1)] ?? "";
    const text = strings[record.whole(4)];
    if (text === undefined) throw new RangeError("a text is missing");
    return text;
  };
  for (const record of recordsOf(stream, start)) {
    if (record.type === FORMULA_TEXT) grid.set(row, column, record.text(2).trim());
    if (record.type === ROW) {
      const [HIDDEN, number] = [0x20, record.whole(2) + 1];
      record.skip(10);
      if (record.whole(1) & HIDDEN) grid.hideRow(number);
    }
    if (!cellTypes.includes(record.type)) continue;
    [row, column] = [record.whole(2) + 1, record.whole(2)];
    if (record.type === CELL.formula) readFormula(record, record.whole(2));
    else
      do grid.set(row, column++, textOf(record, record.whole(2)));
      while (record.type === CELL.packedRun && record.left > 2);
  }
}

export function readXls(bytes: Uint8Array, grid: Grid): void {
  const file = CFB.read(bytes, { type: "array" });
  if (CFB.find(file, "EncryptedPackage")) throw failure("invalid", PASSWORD);
  const content = (CFB.find(file, "Workbook") ?? CFB.find(file, "Book"))?.content;
  if (!content) throw new Error("it holds no workbook");
  const stream = new DataView(Uint8Array.from(content).buffer);
  const book = readBook(stream);
  for (const { name, start, hidden } of book.sheets) {
    grid.addSheet(name, hidden);
    readSheet(stream, start, book, grid);
  }
}
