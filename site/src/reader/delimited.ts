import Papa from "papaparse";
import { failure } from "../engine/failure.ts";
import { looksLikeAmount } from "./amounts.ts";
import { mendQuotes } from "./quotes.ts";
import type { Sheet } from "./sheet.ts";

// The delimiter is chosen on the start of the file.
const SAMPLED_LETTERS = 200_000;
const SAMPLED_ROWS = 200;
const R_HEADER = /^"[^"\n]*"( "[^"\n]*")+$/;

function split(raw: string, delimiter: string, preview = 0): Sheet {
  const aligned = delimiter === " " ? raw.replace(/^ +| +$/gm, "").replace(/ +/g, " ") : raw;
  const { text, strays } = mendQuotes(aligned, delimiter);
  const rows = Papa.parse<string[]>(text, { delimiter, preview, newline: "\n" })
    .data.map((cells, i) => ({ number: i + 1, cells: cells.map((cell) => cell.trim()), sheet: "" }))
    .filter(({ cells }) => cells.some(Boolean));
  const notes = strays.length
    ? [`Quotation marks that quote nothing were read as text: ${strays.length}, such as in ${strays[0]?.slice(0, 40)}.`]
    : [];
  return { name: "", rows, notes, commas: delimiter === ",", quoted: /^".*\n"/.test(text) };
}

/** For text whose lines are each a number, where 1990,7898639 may also be a year and an amount. */
function splitNumbers(text: string, lines: string[], amounts: string[]): Sheet {
  const splitThroughout = amounts.filter((line) => /^\d+,[\d.]*$/.test(line)).length > 0.9 * amounts.length;
  const first = lines.findIndex((line) => /^\d/.test(line) && looksLikeAmount(line));
  const header = lines.slice(0, first).findLast((line) => !/^\d/.test(line));
  if (!splitThroughout || (header && !header.includes(","))) return split(text, "\t");
  const settled = header || amounts.every((line) => /^(19|20)\d\d,/.test(line));
  return { ...split(text, ","), unsplit: settled ? undefined : split(text, "\t").rows };
}

/** Reads text whose cells are separated by tabs, semicolons, bars, commas or spaces. */
export function readDelimited(raw: string): Sheet {
  if (raw.slice(0, 2000).split("\0").length > 8)
    throw failure("invalid", "This is not a text file or an xlsx workbook. Save it as CSV or xlsx.");
  const text = raw.replace(/\r\n?/g, "\n").replace("\u001a", "");
  const start = text.slice(0, SAMPLED_LETTERS);
  const splitsMost = (delimiter: string): boolean => {
    const { rows } = split(start, delimiter, SAMPLED_ROWS);
    return rows.filter(({ cells }) => cells.length > 1).length > rows.length / 2;
  };
  if (R_HEADER.test(start.split("\n", 1)[0] ?? "")) return split(text, " ");
  const delimiter = /^"?sep=(.)"?\n/i.exec(text)?.[1] ?? ["\t", ";", "|"].find(splitsMost);
  if (delimiter) return split(text, delimiter);

  const lines = split(start, "\t", SAMPLED_ROWS).rows.map(({ cells }) => cells[0] ?? "");
  const amounts = lines.filter(looksLikeAmount);
  if (amounts.length > lines.length / 2) return splitNumbers(text, lines, amounts);
  return split(text, splitsMost(",") || !splitsMost(" ") ? "," : " ");
}
