import { count, digitsOf, short, significant } from "../model/format.ts";
import { leadingFormula, methodName } from "../model/sentences.ts";
import { type Answer, isSolved, pointsOf } from "../results/answer.ts";
import type { Point } from "../ruin.ts";
import { type Cell, inputCell, numberCell, pointCell, type TableData } from "../share/tables.ts";

function endCell(end: number, point: Point): Cell {
  if (point.method === "exact") return "–";
  return { value: end, text: end === 1 ? "1" : significant(end, Math.max(2, Math.min(digitsOf(point) + 1, 6))) };
}

const errorCell = ({ method, error }: Point): Cell =>
  method === "exact" ? { value: error, text: short(error, 2) } : "–";

/** The numbers behind the first screen. A solver has an estimate of its error, and a simulation an interval. */
export function resultsTable(answer: Answer): TableData {
  const points = pointsOf(answer);
  const formula = leadingFormula(answer.theory?.formulas ?? []);
  const columns: [string, (point: Point, i: number) => Cell][] = [
    ["Capital", (point) => inputCell(point.capital)],
    ["Probability", pointCell],
  ];
  if (points.some(({ method }) => method === "exact")) columns.push(["Estimated error", errorCell]);
  if (!isSolved(points))
    columns.push(
      ["95% from", (point) => endCell(point.lower, point)],
      ["95% to", (point) => endCell(point.upper, point)],
    );
  if (formula) {
    const ratio = (point: Point, value?: number | null): Cell =>
      numberCell(value && point.converged ? value / point.probability : undefined, digitsOf(point, 3));
    columns.push(
      [formula.name, (_, i) => numberCell(formula.values[i])],
      ["Formula / computed", (point, i) => ratio(point, formula.values[i])],
    );
  }
  columns.push([
    "Method",
    (point) =>
      methodName(point) +
      (point.paths ? `, ${count(point.paths)} paths` : "") +
      (answer.finished ? (point.converged ? "" : ", not converged") : ", unfinished"),
  ]);
  const rows = points.map((point, i) => columns.map(([, cell]) => cell(point, i)));
  return { caption: "Ruin probabilities", columns: columns.map(([name]) => name), rows };
}
