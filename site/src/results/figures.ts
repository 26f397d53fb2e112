import { significant, supportedDigits } from "../model/format.ts";
import { distanceFrom, leadingFormula } from "../model/sentences.ts";
import { type Answer, pointsOf } from "./answer.ts";

/** One of the numbers that a course asks for beside ψ. */
export interface KeyFigure {
  id: "coefficient" | "bound" | "asymptote";
  label: string;
  value: string;
  remark: string;
}

/** R and Lundberg's bound for a light tail, and otherwise the asymptote, if one is about this model. */
export function keyFigures(answer: Answer): KeyFigure[] {
  const [[point], { adjustment, formulas = [] }] = [pointsOf(answer), answer.theory ?? {}];
  const here = (value: number, isBound = false): string =>
    (point ? distanceFrom(value, point, isBound) : "").replace(
      /^(.)(.*)$/,
      (_, first, rest) => `${first.toUpperCase()}${rest} here.`,
    );
  const { coefficient, error = 0, bounds = [], applies, cause = "" } = adjustment ?? {};
  const figures: KeyFigure[] = [];
  if (coefficient) {
    const [bound] = bounds;
    figures.push({
      id: "coefficient",
      label: "Adjustment coefficient R",
      value: significant(coefficient, supportedDigits(coefficient, error, 6)),
      remark: "",
    });
    figures.push(
      applies && typeof bound === "number"
        ? {
            id: "bound",
            label: "Lundberg's bound",
            value: bound > 0 ? significant(bound, 6) : "below 10⁻³⁰⁰",
            remark: here(bound, true),
          }
        : { id: "bound", label: "Lundberg's bound", value: "none", remark: "It is not proved for this model." },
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
      id: "asymptote",
      label: `The asymptote: ${formula.name}`,
      value: significant(value, formula.errors ? 3 : 5),
      remark: `${here(value)} ${standing}`.trim(),
    });
  }
  if (adjustment) figures.push({ id: "coefficient", label: "Adjustment coefficient R", value: "none", remark: cause });
  return figures;
}
