import Papa from "papaparse";
import { failure } from "../engine/failure.ts";
import { looksLikeAmount } from "./amounts.ts";
import { mendQuotes } from "./quotes.ts";
import { commonest, type Sheet } from "./sheet.ts";

// The delimiter is chosen on the start of the file.
const SAMPLED_LETTERS = 200_000;
const SAMPLED_ROWS = 200;
const R_HEADER = /^"[^"\n]*"( "[^"\n]*")+$/;

/** The separators that a user can choose. No text holds the last, so it leaves each line whole. */
export const SEPARATORS = [
  { value: "comma", label: "Comma", letter: "," },
  { value: "semicolon", label: "Semicolon", letter: ";" },
  { value: "tab", label: "Tab", letter: "\t" },
  { value: "bar", label: "Bar, |", letter: "|" },
  { value: "colon", label: "Colon", letter: ":" },
  { value: "space", label: "Spaces", letter: " " },
  { value: "none", label: "None: one column", letter: "\u001f" },
];

function split(raw: string, delimiter: string, preview = 0): Sheet {
  const aligned = delimiter === " " ? raw.replace(/^ +| +$/gm, "").replace(/ +/g, " ") : raw;
  const { text, strays } = mendQuotes(aligned, delimiter);
  const rows = Papa.parse<string[]>(text, { delimiter, preview, newline: "\n" })
    .data.map((cells, i) => ({ number: i + 1, cells: cells.map((cell) => cell.trim()), sheet: "" }))
    .filter(({ cells }) => cells.some(Boolean));
  const notes = strays.length
    ? [`Quotation marks that quote nothing were read as text: ${strays.length}, such as in ${strays[0]?.slice(0, 40)}.`]
    : [];
  const single = rows.every(({ cells }) => cells.length === 1);
  const separator = single ? "none" : SEPARATORS.find(({ letter }) => letter === delimiter)?.value;
  return { name: "", rows, notes, separator, commas: delimiter === ",", quoted: /^".*\n"/.test(text) };
}

/** Whether what follows the commas could be decimals: it is short, of one length, or starts with a 0. */
function mayBeDecimals(lines: string[]): boolean {
  const [wholes, fractions] = [0, 1].map((part) => lines.map((line) => line.split(",")[part] ?? "")) as [
    string[],
    string[],
  ];
  const counted = wholes.length > 2 && wholes.every((whole, i) => Number(whole) === Number(wholes[0]) + i);
  const usual = commonest(fractions.map(({ length }) => length)) ?? 0;
  const alike = usual <= 2 || fractions.filter(({ length }) => length === usual).length > 0.8 * fractions.length;
  return (
    !counted && !fractions.some((each) => each.includes(".")) && (alike || fractions.some((each) => /^0\d/.test(each)))
  );
}

/** For text whose lines are each a number, where 1990,7898639 may also be a year and an amount. */
function splitNumbers(text: string, lines: string[], amounts: string[]): Sheet {
  const splitThroughout = amounts.filter((line) => /^\d+,[\d.]*$/.test(line)).length > 0.9 * amounts.length;
  const first = lines.findIndex((line) => /^\d/.test(line) && looksLikeAmount(line));
  const header = lines.slice(0, first).findLast((line) => !/^\d/.test(line));
  if (!splitThroughout || (header && !header.includes(","))) return split(text, "\t");
  const settled = (header && !mayBeDecimals(amounts)) || amounts.every((line) => /^(19|20)\d\d,/.test(line));
  return { ...split(text, ","), unsplit: settled ? undefined : split(text, "\t").rows };
}

/** The separator in lines that each list one or more numbers, and are not all one number as they stand. */
function separatorOfLists(lines: string[]): string | undefined {
  return [";", ",", " "].find((letter) => {
    const isList = (line: string): boolean =>
      line.split(letter).every((part) => !part.trim() || looksLikeAmount(part.trim()));
    const lists = lines.filter(isList);
    return lists.length >= 0.9 * lines.length - 1 && lists.filter((line) => !looksLikeAmount(line)).length > 1;
  });
}

/** Whether there are commas, and each stands inside a number such as 12,500, between spaces. */
function onlyGroupsHaveCommas(lines: string[]): boolean {
  const words = lines.flatMap((line) => line.split(" ")).filter((word) => word.includes(","));
  return (
    words.length > 0 &&
    words.every((word) => /^\D?\d{1,3}(,\d{3})+(\.\d+)?$/.test(word)) &&
    !lines.some((line) => /^\D \S+$/.test(line))
  );
}

function guessSplit(text: string): Sheet {
  const start = text.slice(0, SAMPLED_LETTERS);
  const mostRows = (delimiter: string, holds: (cells: string[]) => boolean): boolean => {
    const { rows } = split(start, delimiter, SAMPLED_ROWS);
    return rows.filter(({ cells }) => holds(cells)).length > rows.length / 2;
  };
  const splitsMost = (delimiter: string): boolean => mostRows(delimiter, (cells) => cells.length > 1);
  const separatesMost = (delimiter: string): boolean =>
    mostRows(delimiter, (cells) => cells.filter(Boolean).length > 1);
  if (R_HEADER.test(start.split("\n", 1)[0] ?? "")) return split(text, " ");
  const delimiter = /^"?sep=(.)"?\n/i.exec(text)?.[1] ?? ["\t", ";", "|"].find(separatesMost);
  if (delimiter) return split(text, delimiter);
  // A letter that separates nothing may still end each line, or stand beside empty columns.
  const ending = ["\t", ";", "|"].find(splitsMost);
  if (ending && mostRows(ending, (cells) => cells.some(looksLikeAmount))) return split(text, ending);
  if (ending) return guessSplit(text.replace(/[\t;|]/g, (letter) => (letter === ending ? "" : letter)));

  const { rows } = split(start, "\t", SAMPLED_ROWS);
  const lines = rows.map(({ cells }) => cells[0] ?? "");
  const amounts = lines.filter(looksLikeAmount);
  if (onlyGroupsHaveCommas(lines) && splitsMost(" ")) return split(text, " ");
  if (amounts.length <= lines.length / 2) return split(text, splitsMost(",") || !splitsMost(" ") ? "," : " ");
  const between = separatorOfLists(lines);
  return between ? split(text, between) : splitNumbers(text, lines, amounts);
}

/** Reads text whose cells are separated by one of the SEPARATORS, which is guessed unless it is given. */
export function readDelimited(raw: string, separator?: string): Sheet {
  if (raw.slice(0, 2000).split("\0").length > 8)
    throw failure("invalid", "This is not a text file or a workbook. Save it as CSV or xlsx.");
  const text = raw.replace(/\r\n?/g, "\n").replace("\u001a", "");
  const given = SEPARATORS.find(({ value }) => value === separator);
  return given ? split(text, given.letter) : guessSplit(text);
}
