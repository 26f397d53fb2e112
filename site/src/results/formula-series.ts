import type { Series } from "../drawing/series.ts";
import { isObject, type JsonObject } from "../model/json.ts";
import { hasValues, leadingFormula } from "../model/sentences.ts";
import type { Formula } from "../ruin.ts";
import type { Answer } from "./answer.ts";

const BANDS = [
  ["interest-lower", "interest-upper", "Bounds ψ⁻ and ψ⁺"],
  ["tail-integral-lower", "tail-integral-upper", "Bounds in the limit"],
] as const;

/** Above this a formula is no probability by any reading, and would only squeeze the chart. */
const HIGHEST_DRAWN = 10;

/** Drawn unless the reader chooses otherwise: the leading formula, and any other with a theorem and something to add. */
function drawnByDefault(formula: Formula, all: Formula[]): boolean {
  const repeats =
    formula.id === "gamma-tail-printed" ||
    formula.quantities.some(({ id, values }) => id === "lower-limit" && values[0] === 1);
  return (
    formula === leadingFormula(all) ||
    (formula.applies && formula.kind !== "approximation" && hasValues(formula) && !repeats)
  );
}

/** Whether a formula is drawn, given those that the reader has ticked or unticked. */
export function isDrawn(id: string, all: Formula[], { formulas: choices }: JsonObject): boolean {
  const [choice, formula] = [isObject(choices) ? choices[id] : undefined, all.find((each) => each.id === id)];
  return typeof choice === "boolean" ? choice : formula !== undefined && drawnByDefault(formula, all);
}

/** Those of a chart's formulas that are drawn. The answer's own decide, once they have come. */
export const drawnOf = (formulas: Formula[], { theory }: Answer, settings: JsonObject): Formula[] =>
  formulas.filter(({ id }) => isDrawn(id, theory?.formulas ?? formulas, settings));

export function formulaSeries(formulas: Formula[], capitals: number[], over?: (i: number) => number): Series[] {
  const heightOf = (formula: Formula | undefined, i: number): number | null => {
    const value = formula?.values[i] ?? null;
    return value === null || (!over && value > HIGHEST_DRAWN) ? null : value / (over?.(i) ?? 1);
  };
  const series: Series[] = [];
  const rest = new Set(formulas);
  for (const [lowerId, upperId, name] of BANDS) {
    const [lower, upper] = [lowerId, upperId].map((id) => formulas.find((formula) => formula.id === id));
    if (!lower || !upper) continue;
    for (const bound of [lower, upper]) rest.delete(bound);
    series.push({
      name,
      kind: "band",
      style: 4,
      aside: !over,
      data: capitals.map((x, i) => ({ x, low: heightOf(lower, i), high: heightOf(upper, i) })),
    });
  }
  for (const [place, formula] of [...rest].entries()) {
    const name = formula.applies ? formula.name : `${formula.name} (no theorem)`;
    series.push({
      name,
      kind: "line",
      style: 1 + (place % 4),
      aside: !over,
      data: capitals.map((x, i) => ({ x, y: heightOf(formula, i) })),
    });
  }
  return series;
}

/** Says why some of the formulas' lines stop. */
export function formulaNotes(formulas: Formula[]): string[] {
  return formulas.filter(hasValues).flatMap(({ name, values }) => {
    if (values.some((value) => (value ?? 0) > HIGHEST_DRAWN))
      return `${name} is not drawn where it exceeds ${HIGHEST_DRAWN}.`;
    return values.some((value) => !value) ? `${name} is not drawn where it is 0 or undefined.` : [];
  });
}
