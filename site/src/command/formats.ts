import { type Figure, figureOf } from "../drawing/figure.ts";
import { toPdf } from "../drawing/pdf.ts";
import type { Size } from "../drawing/plot.ts";
import { failure } from "../engine/failure.ts";
import type { JsonObject } from "../model/json.ts";
import { provenanceOf, WITHOUT_SCENARIO } from "../results/answer.ts";
import { type Cell, toCsv } from "../share/tables.ts";
import type { Asked } from "./reports.ts";

export function csvOf(rows: object[], asked: Asked): string {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const cellOf = (value: unknown): Cell => {
    if (typeof value === "number") return { value, text: "" };
    return typeof value === "string" ? value : value === null || value === undefined ? "" : JSON.stringify(value);
  };
  const cells = rows.map((row) => columns.map((column) => cellOf((row as JsonObject)[column])));
  const provenance = asked.scenario.model ? provenanceOf(asked) : WITHOUT_SCENARIO;
  // The byte-order mark is for spreadsheets, and would stick to a script's first column name.
  return toCsv({ caption: "", columns, rows: cells }, provenance).slice(1);
}

export const PICTURES: Record<string, (figure: Figure, size: Size) => string> = {
  svg: (figure, size) => figureOf(figure, size).text,
  pdf: (figure, size) => toPdf(figureOf(figure, size)),
};

export function checkFormat(format: string, formats: string[]): void {
  if (!formats.includes(format)) throw failure("invalid", `must be one of ${formats.join(", ")} here.`, "format");
}
