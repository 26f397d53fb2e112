import { unzipSync, zipSync } from "fflate";
import Papa from "papaparse";
import readWorkbook from "read-excel-file/universal";
import { decodeText } from "../share/text.ts";
import { looksLikeAmount } from "./amounts.ts";
import { LARGEST_FILE, PAST_LIMIT } from "./bytes.ts";

export interface Sheet {
  name: string;
  rows: string[][];
  /** The same text as one column, where a comma could be either a separator or a decimal mark. */
  unsplit?: string[][];
  /** Whether a decimal point is the only sensible reading of 1.234. */
  pointed: boolean;
}

function split(text: string, delimiter: string, preview = 0): string[][] {
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, preview, newline: "\n" });
  const unclosed = errors.find((error) => error.code === "MissingQuotes");
  if (unclosed && !preview) {
    throw new Error(
      `Row ${(unclosed.row ?? 0) + 1} opens a quotation mark that is never closed, which hides the rows after it.`,
    );
  }
  for (const row of data) for (const [i, cell] of row.entries()) row[i] = cell.trim();
  return data;
}

function splitText(raw: string): Sheet {
  if (raw.slice(0, 2000).split("\0").length > 8)
    throw new Error("This is not a text file or an xlsx workbook. Save it as CSV or xlsx.");
  const declared = /^"?sep=(.)"?\r?\n/i.exec(raw)?.[1];
  const text = raw.replace(/\r\n?/g, "\n").replace("\u001a", "");
  const start = text.slice(0, 200_000);
  const share = (delimiter: string): number => {
    const rows = split(start, delimiter, 200).filter((row) => row.some(Boolean));
    return rows.filter((row) => row.length > 1).length / Math.max(rows.length, 1);
  };
  const delimiter = declared ?? ["\t", ";", "|"].find((candidate) => share(candidate) > 0.5);
  if (delimiter) return { name: "", rows: split(text, delimiter), pointed: false };

  const lines = split(start, "\t", 200)
    .map((row) => row[0] ?? "")
    .filter(Boolean);
  const amounts = lines.filter(looksLikeAmount);
  if (amounts.length > lines.length / 2) {
    // Each line is a number, but 1990,7898639 may also be a year and an amount.
    const splitThroughout = amounts.filter((line) => /^\d+,[\d.]*$/.test(line)).length > 0.9 * amounts.length;
    const header = lines
      .slice(
        0,
        lines.findIndex((line) => /^\d/.test(line) && looksLikeAmount(line)),
      )
      .findLast((line) => !/^\d/.test(line));
    if (!splitThroughout || (header && !header.includes(",")))
      return { name: "", rows: split(text, "\t"), pointed: false };
    const settled = header || amounts.every((line) => /^(19|20)\d\d,/.test(line));
    return { name: "", rows: split(text, ","), pointed: true, unsplit: settled ? undefined : split(text, "\t") };
  }
  if (share(",") > 0.5 || share(" ") <= 0.5) return { name: "", rows: split(text, ","), pointed: true };
  return { name: "", rows: split(text.replace(/^ +| +$/gm, "").replace(/ +/g, " "), " "), pointed: false };
}

function cellText(cell: unknown): string {
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? "invalid date" : cell.toISOString().slice(0, 10);
  // A fourth decimal keeps a true number from reading as 1.234 thousand.
  return typeof cell === "number" ? String(cell).replace(/\.\d{3}$/, "$&0") : String(cell ?? "").trim();
}

async function readXlsx(bytes: Uint8Array): Promise<Sheet[]> {
  let size = 0;
  const measure = (entry: { originalSize: number }): boolean => {
    size += entry.originalSize;
    return false;
  };
  try {
    unzipSync(bytes, { filter: measure });
    if (size <= LARGEST_FILE) {
      // Unpacking here holds each part to its declared size, and spares the reader from starting workers of its own.
      const stored = zipSync(unzipSync(bytes), { level: 0 });
      const sheets = await readWorkbook(stored.buffer as ArrayBuffer);
      return sheets.map(({ sheet, data }) => ({
        name: sheet,
        rows: data.map((row) => row.map(cellText)),
        pointed: false,
      }));
    }
  } catch {
    throw new Error("This is a damaged workbook, or another kind of archive. Save the claims as CSV or xlsx.");
  }
  throw new Error(`Unpacked, this workbook ${PAST_LIMIT}`);
}

export async function readSheets(bytes: Uint8Array): Promise<Sheet[]> {
  if (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3) return readXlsx(bytes);
  return [splitText(decodeText(bytes))];
}
