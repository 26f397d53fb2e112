import { significant, supportedDigits } from "../model/format.ts";
import { distanceFrom, leadingFormula } from "../model/sentences.ts";
import type { Point } from "../ruin.ts";
import type { Answer } from "../views/answer.ts";

/** One of the numbers that a course asks for beside ψ. */
export interface KeyFigure {
  label: string;
  value: string;
  remark: string;
}

/** R and Lundberg's bound for a light tail, and otherwise the asymptote, if one is about this model. */
export function keyFigures({ adjustment, formulas, result }: Answer): KeyFigure[] {
  const point = result.points[0] as Point;
  const here = (distance: string): string =>
    distance.replace(/^(.)(.*)$/, (_, first, rest) => `${first.toUpperCase()}${rest} here.`);
  const { coefficient, error = 0, bounds = [], applies, cause = "" } = adjustment ?? {};
  const figures: KeyFigure[] = [];
  if (coefficient) {
    const [bound] = bounds;
    figures.push({
      label: "Adjustment coefficient R",
      value: significant(coefficient, supportedDigits(coefficient, error, 6)),
      remark: "",
    });
    figures.push(
      applies && typeof bound === "number"
        ? {
            label: "Lundberg's bound",
            value: bound > 0 ? significant(bound, 6) : "below 10⁻³⁰⁰",
            remark: here(distanceFrom(bound, point, true)),
          }
        : { label: "Lundberg's bound", value: "none", remark: "It is not proved for this model." },
    );
    return figures;
  }
  const formula = leadingFormula(formulas);
  const value = formula?.values[0];
  if (formula && value) {
    const standing = formula.applies
      ? "Its theorem applies, but is about large capitals."
      : "None of the cited theorems covers this model.";
    figures.push({
      label: `The asymptote: ${formula.name}`,
      value: significant(value, formula.errors ? 3 : 5),
      remark: `${here(distanceFrom(value, point))} ${standing}`.trim(),
    });
  }
  if (adjustment) figures.push({ label: "Adjustment coefficient R", value: "none", remark: cause });
  return figures;
}
