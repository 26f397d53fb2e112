import type { JsonObject } from "../model/json.ts";

/** A number shows its text, and is exported with all its digits. */
export type Cell = string | { text: string; value: number; marked?: boolean };

export interface TableData {
  caption: string;
  columns: string[];
  rows: Cell[][];
  /** On a phone each row becomes a block, since the columns cannot fit. */
  stacks?: boolean;
}

/** What an export records, so that it can be reproduced. */
export interface Provenance {
  release: string;
  seed: number;
  scenario?: JsonObject;
  options?: JsonObject;
}

export const cellText = (cell: Cell): string => (typeof cell === "string" ? cell : cell.text);

function csvCell(cell: Cell): string {
  if (typeof cell !== "string") return String(cell.value);
  if (cell === "–") return "";
  // A spreadsheet runs text that starts like a formula.
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** The provenance is a last column, filled in the first row. A comment line would be a row to R and pandas. */
export function toCsv(table: TableData, provenance: Provenance): string {
  const rows = table.rows.map((row, i) => [...row, i === 0 ? JSON.stringify(provenance) : ""]);
  const lines = [[...table.columns, "Provenance"], ...rows].map((row) => row.map(csvCell).join(","));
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
  const line = (row: Cell[]): string => `${row.map((cell) => latexText(cellText(cell))).join(" & ")} \\\\`;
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
    "\\end{table}\n",
  ].join("\n");
}
