// Tells the kinds of workbook apart by their content, whatever a file is named.
//
// Libraries unpack the zip, the compound file and the XML. The cells are read here, because the libraries that are small
// and kept up (hucre, xls-reader, read-excel-file) drop some of what decides a reading: number formats, filtered rows,
// hidden sheets, error cells and formulas.
import { failure } from "../../engine/failure.ts";
import type { RuinError } from "../../ruin.ts";
import type { Sheet } from "../sheet.ts";
import { Archive } from "./archive.ts";
import { Grid } from "./grid.ts";
import { readHtmlTables, readSpreadsheetXml } from "./markup.ts";
import { readOds } from "./ods.ts";
import { readXls } from "./xls.ts";
import { readXlsx } from "./xlsx.ts";

const ZIP = [0x50, 0x4b, 3];
const COMPOUND_FILE = [0xd0, 0xcf, 0x11, 0xe0];
/** Markup shows its kind within so many letters. */
const OPENING = 4000;

function gathered(read: (grid: Grid) => void): Sheet[] {
  const grid = new Grid();
  try {
    read(grid);
  } catch (error) {
    if (["invalid", "limit"].includes((error as RuinError).code)) throw error;
    throw failure("invalid", "This is a damaged workbook, or another kind of archive. Save the claims as CSV or xlsx.");
  }
  return grid.sheets();
}

function readArchive(bytes: Uint8Array, grid: Grid): void {
  const archive = new Archive(bytes);
  if (!archive.has("content.xml")) readXlsx(archive, grid);
  else readOds([archive.text("content.xml"), archive.has("styles.xml") ? archive.text("styles.xml") : "<none/>"], grid);
}

/** The sheets of an xlsx, ods or xls file, or nothing for any other bytes. */
export function readPackedWorkbook(bytes: Uint8Array): Sheet[] | undefined {
  const startsWith = (signature: number[]): boolean => signature.every((byte, i) => bytes[i] === byte);
  if (startsWith(ZIP)) return gathered((grid) => readArchive(bytes, grid));
  return startsWith(COMPOUND_FILE) ? gathered((grid) => readXls(bytes, grid)) : undefined;
}

/** The sheets of a workbook in XML or HTML, or nothing for any other text. */
export function readMarkupWorkbook(text: string): Sheet[] | undefined {
  const opening = text.slice(0, OPENING).trimStart();
  if (!opening.startsWith("<")) return undefined;
  if (/<(\w+:)?Workbook\b/.test(opening) && opening.includes("office:spreadsheet"))
    return gathered((grid) => readSpreadsheetXml(text, grid));
  if (/<office:document\b/.test(opening)) return gathered((grid) => readOds([text], grid));
  return /<table[\s>]/i.test(text) ? gathered((grid) => readHtmlTables(text, grid)) : undefined;
}
