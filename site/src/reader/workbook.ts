// Reads the cells of an xlsx file (ECMA-376). The libraries that are small enough to ship drop error cells and
// formulas without a word, say nothing of hidden sheets, and fail on a chart sheet.
import { unzipSync } from "fflate";
import { failure } from "../engine/failure.ts";
import { decodeText } from "../share/text.ts";
import { LARGEST_FILE, PAST_LIMIT } from "./bytes.ts";
import { EXCEL_EPOCH, isoDay } from "./dates.ts";
import { MOST_COLUMNS, type Row, type Sheet, UNCALCULATED } from "./sheet.ts";
import { type Attributes, elements, walk } from "./xml.ts";

/** Turns a stored number into the text that its format means. */
type Format = (value: number) => string;

const DAYS_FROM_1900_TO_1904 = 1462;
const LAST_DAY_OF_9999 = 2_958_465;

const isBuiltInDate = (id: number): boolean =>
  (id >= 14 && id <= 17) || id === 22 || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);

// A fourth decimal keeps a true number from reading as 1.234 thousand.
const plain: Format = (value) => String(value).replace(/\.\d{3}$/, "$&0");

function formatsOf(styles: string, from1904: boolean): Format[] {
  const codes = new Map(elements(styles, "numFmt", "numFmts").map((each) => [each.numFmtId, each.formatCode ?? ""]));
  const epoch = EXCEL_EPOCH + (from1904 ? DAYS_FROM_1900_TO_1904 : 0);
  const date: Format = (days) => (days >= 0 && days <= LAST_DAY_OF_9999 ? isoDay(days + epoch) : plain(days));
  return elements(styles, "xf", "cellXfs").map(({ numFmtId }) => {
    const code = codes.get(numFmtId);
    if (code === undefined) return isBuiltInDate(Number(numFmtId)) ? date : plain;
    if (/[dy]|mmm/i.test(code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|standard/gi, ""))) return date;
    const currency = /\p{Sc}/u.exec(code.replaceAll("[$", "["))?.[0];
    return currency ? (value) => currency + plain(value) : plain;
  });
}

/** Gathers the text of a cell or a shared string, without its formula or its phonetic guide. */
class Content {
  #text?: string;
  #reading = false;
  #phonetic = false;

  open(name: string): void {
    this.#phonetic ||= name === "rPh";
    this.#reading = !this.#phonetic && (name === "t" || name === "v");
  }

  add(text: string): void {
    if (this.#reading) this.#text = (this.#text ?? "") + text;
  }

  close(name: string): void {
    this.#reading = false;
    this.#phonetic &&= name !== "rPh";
  }

  take(): string {
    const text = this.#text?.trim() ?? "";
    this.#text = undefined;
    return text;
  }
}

function sharedStrings(xml: string): string[] {
  const strings: string[] = [];
  const content = new Content();
  walk(xml, {
    open: (name) => content.open(name),
    text: (text) => content.add(text),
    close(name) {
      content.close(name);
      if (name === "si") strings.push(content.take());
    },
  });
  return strings;
}

const columnOf = (reference: string): number =>
  [...reference.replace(/[^A-Z]/g, "")].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0) - 1;

function readRows(xml: string, sheet: string, strings: string[], formats: Format[]): Row[] {
  const rows: Row[] = [];
  const content = new Content();
  let row: Row = { number: 0, cells: [], sheet };
  let cell: Attributes = {};
  let column = -1;
  let isFormula = false;
  const textOf = (stored: string): string => {
    if (stored === "") return isFormula && cell.t !== "str" ? UNCALCULATED : "";
    if (cell.t === "s") return strings[Number(stored)] ?? "";
    if (cell.t === "b") return stored === "1" ? "TRUE" : "FALSE";
    return (cell.t ?? "n") === "n" ? (formats[Number(cell.s ?? 0)] ?? plain)(Number(stored)) : stored;
  };
  walk(xml, {
    open(name, attributes) {
      content.open(name);
      isFormula = name === "f" || (isFormula && name !== "c");
      if (name === "row") {
        row = { number: Number(attributes().r ?? row.number + 1), cells: [], sheet };
        column = -1;
      } else if (name === "c") {
        cell = attributes();
        column = cell.r ? columnOf(cell.r) : column + 1;
      }
    },
    text: (text) => content.add(text),
    close(name) {
      content.close(name);
      if (name === "row" && row.cells.length > 0) rows.push(row);
      const text = name === "c" && textOf(content.take());
      if (!text || column >= MOST_COLUMNS) return;
      while (row.cells.length < column) row.cells.push("");
      row.cells[column] = text;
    },
  });
  return rows;
}

function readParts(parts: Record<string, Uint8Array>): Sheet[] {
  const part = (path = ""): string => {
    const bytes = parts[path.startsWith("/") ? path.slice(1) : `xl/${path}`];
    return bytes ? decodeText(bytes) : "<missing/>";
  };
  const relations = elements(part("_rels/workbook.xml.rels"), "Relationship");
  const related = (type: string, id?: string): string | undefined =>
    relations.find(({ Type, Id }) => Type?.endsWith(`/${type}`) && (id ?? Id) === Id)?.Target;
  const book = part("workbook.xml");
  const from1904 = /^(1|true)$/.test(elements(book, "workbookPr")[0]?.date1904 ?? "");
  const formats = formatsOf(part(related("styles")), from1904);
  const strings = sharedStrings(part(related("sharedStrings") ?? "sharedStrings.xml"));
  const sheets = elements(book, "sheet");
  if (sheets.length === 0) throw new Error("it has no sheets");
  return sheets.map(({ name = "", id, state = "visible" }) => ({
    name,
    hidden: state !== "visible",
    rows: readRows(part(related("worksheet", id)), name, strings, formats),
    notes: [],
  }));
}

export function readWorkbook(bytes: Uint8Array): Sheet[] {
  let size = 0;
  // Unpacking holds each part to its declared size.
  const fits = (entry: { originalSize: number }): boolean => {
    size += entry.originalSize;
    return size <= LARGEST_FILE;
  };
  try {
    const parts = unzipSync(bytes, { filter: fits });
    if (size <= LARGEST_FILE) return readParts(parts);
  } catch {
    throw failure("invalid", "This is a damaged workbook, or another kind of archive. Save the claims as CSV or xlsx.");
  }
  throw failure("limit", `Unpacked, this workbook ${PAST_LIMIT}`);
}
