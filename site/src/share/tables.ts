import { probability, quoted, significant } from "../model/format.ts";
import type { JsonObject } from "../model/json.ts";
import type { Point } from "../ruin.ts";

/** A number shows its text, and is exported with all its digits. */
export type Cell = string | { text: string; value: number; marked?: boolean };

export interface TableData {
  caption: string;
  columns: string[];
  rows: Cell[][];
  /** Said under the table, and in its exports. */
  notes?: string[];
}

/** What an export records, so that it can be reproduced. */
export interface Provenance {
  release: string;
  seed: number;
  scenario?: JsonObject;
  options?: JsonObject;
}

export const cellText = (cell: Cell): string => (typeof cell === "string" ? cell : cell.text);

export const numberCell = (value: number | null | undefined, digits = 4): Cell =>
  value === null || value === undefined || !Number.isFinite(value) ? "–" : { value, text: significant(value, digits) };

export const inputCell = (value: number): Cell => ({ value, text: quoted(value) });

export const pointCell = (point: Point): Cell => ({ value: point.probability, text: probability(point) });

export const isMarked = (cell: Cell): boolean => typeof cell === "object" && Boolean(cell.marked);

function csvCell(cell: Cell): string {
  if (typeof cell !== "string") return String(cell.value);
  if (cell === "–") return "";
  // A spreadsheet runs text that starts like a formula.
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Marks, notes and the provenance are last columns. A comment line would be a row to R and pandas. */
export function toCsv({ columns, rows, notes }: TableData, provenance: Provenance): string {
  const inFirstRow = (text: string): string[] => rows.map((_, i) => (i === 0 ? text : ""));
  const marks = rows.map((row) => columns.filter((_, i) => isMarked(row[i] ?? "")).join("; "));
  const added = Object.entries({
    ...(marks.some(Boolean) && { "Marked ≠": marks }),
    ...(notes && { Notes: inFirstRow(notes.join(" ")) }),
    Provenance: inFirstRow(JSON.stringify(provenance)),
  });
  const lines = [
    [...columns, ...added.map(([name]) => name)],
    ...rows.map((row, i) => [...row, ...added.map(([, cells]) => cells[i] ?? "")]),
  ].map((row) => row.map(csvCell).join(","));
  return `\ufeff${lines.join("\r\n")}\r\n`;
}

const MATH: Record<string, string> = {
  ψ: "\\psi",
  Δ: "\\Delta",
  Γ: "\\Gamma",
  σ: "\\sigma",
  α: "\\alpha",
  γ: "\\gamma",
  θ: "\\theta",
  ρ: "\\rho",
  λ: "\\lambda",
  μ: "\\mu",
  "≠": "\\neq",
  "≥": "\\geq",
  "×": "\\times",
  "±": "\\pm",
  "−": "-",
  "⁻": "^-",
  "⁺": "^+",
  "₀": "_0",
  "<": "<",
  ">": ">",
  "|": "|",
  "[": "[",
  "*": "*",
};
const TEXT: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "^": "\\textasciicircum{}",
  "~": "\\textasciitilde{}",
  "–": "--",
  "—": "---",
  "\u202f": "\\,",
  "\u00a0": "~",
};

function latexText(text: string): string {
  const digits = (raised: string): string => raised.normalize("NFKC").replace("−", "-");
  return text.replace(/\s×\s10(⁻?[⁰¹²³⁴-⁹]+)|[^\w .,:;()/=+'-]|_/gu, (letter: string, power?: string) => {
    if (power) return `$\{}\\times10^{${digits(power)}}$`;
    if (MATH[letter]) return `$${MATH[letter]}$`;
    if ("#$%&_{}".includes(letter)) return `\\${letter}`;
    return TEXT[letter] ?? (/[\r\n\t]/.test(letter) ? " " : letter);
  });
}

export function toLatex(table: TableData, provenance: Provenance): string {
  const line = (row: Cell[]): string =>
    `${row.map((cell) => latexText((isMarked(cell) ? "≠ " : "") + cellText(cell))).join(" & ")} \\\\`;
  const align = table.columns.map((_, i) => (table.rows.some((row) => typeof row[i] === "object") ? "r" : "l"));
  return [
    "% Needs \\usepackage{booktabs}",
    `% Ruin ${JSON.stringify(provenance).replace(/.{2000}/g, "$&\n% ")}`,
    "\\begin{table}",
    "\\centering",
    `\\caption{${latexText(table.caption)}}`,
    `\\begin{tabular}{${align.join("")}}`,
    "\\toprule",
    line(table.columns),
    "\\midrule",
    ...table.rows.map(line),
    "\\bottomrule",
    "\\end{tabular}",
    ...(table.notes
      ? [`\\par\\smallskip{\\footnotesize\\raggedright ${table.notes.map(latexText).join(" ")}\\par}`]
      : []),
    "\\end{table}\n",
  ].join("\n");
}
