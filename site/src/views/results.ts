import { html, type TemplateResult } from "lit";
import { count, digitsOf, significant } from "../model/format.ts";
import { leadingFormula, methodName } from "../model/sentences.ts";
import type { Point } from "../ruin.ts";
import type { Cell } from "../share/tables.ts";
import { inputCell, numberCell, pointCell, table } from "../ui/table.ts";
import { type Answer, provenanceOf } from "./view.ts";

function endCell(end: number, point: Point): Cell {
  return {
    value: end,
    text:
      point.error === 0 || end === 1 ? String(end) : significant(end, Math.max(2, Math.min(digitsOf(point) + 1, 6))),
  };
}

/** The numbers behind the first screen, with the method that gave each. */
export function resultsTable(answer: Answer): TemplateResult {
  const formula = leadingFormula(answer.formulas);
  const rows = answer.result.points.map((point, i): Cell[] => {
    const value = formula?.values[i];
    const ratio = value && point.converged ? value / point.probability : undefined;
    return [
      inputCell(point.capital),
      pointCell(point),
      endCell(point.lower, point),
      endCell(point.upper, point),
      ...(formula ? [numberCell(value), numberCell(ratio, digitsOf(point, 3))] : []),
      methodName(point) +
        (point.paths ? `, ${count(point.paths)} paths` : "") +
        (point.converged || !answer.finished ? "" : ", not converged"),
    ];
  });
  const columns = [
    "Capital",
    "Probability",
    "95% from",
    "95% to",
    ...(formula ? [formula.name, "Formula / truth"] : []),
    "Method",
  ];
  return html`${table({ caption: "Ruin probabilities", columns, rows }, provenanceOf(answer))}`;
}
