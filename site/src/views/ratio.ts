import type { Datum, Series } from "../drawing/series.ts";
import { type JsonObject, treatiesOf } from "../model/json.ts";
import type { Curve, Model } from "../results/answer.ts";
import { TOLERANCE, withinTenPercent } from "../results/crossing.ts";
import { curveQuestion } from "../results/curve.ts";
import { drawnOf, formulaSeries } from "../results/formula-series.ts";
import type { Point } from "../ruin.ts";
import { CAPITAL_AXIS, gridFor } from "./capital.ts";
import type { View } from "./view.ts";

/** A probability whose interval is wider than this share of it gives no ratio. */
const WIDEST_USED = 0.15;
/** How many times the largest capital the chart reaches. An asymptote for a heavy tail sets in late. */
const REACH = { heavy: 100, light: 2 };

const capsClaims = (treaty: JsonObject): boolean => treaty.type === "excess-of-loss" && treaty.cover === undefined;

const isHeavy = ({ scenario, description: { laws } }: Model): boolean =>
  Boolean((laws.claims ?? laws.equilibrium ?? laws.loss)?.heavy) && !treatiesOf(scenario).some(capsClaims);

const usable = (point?: Point): number =>
  point && point.upper - point.lower < WIDEST_USED * point.probability ? point.probability : Number.NaN;

/** Each formula divided by the computed probability. */
export const ratio: View<Curve> = {
  title: "Accuracy of the approximations",
  ask(context, beside) {
    const reach = isHeavy(context.answer) ? REACH.heavy : REACH.light;
    return curveQuestion(context.answer, beside?.grid ?? gridFor(context, "ratio", reach));
  },
  show({ grid, points, formulas }, { answer, settings }) {
    const ratios = formulaSeries(drawnOf(formulas, answer, settings), grid.capitals, (i) => usable(points[i]));
    if (ratios.length === 0)
      return [
        { text: "No formula is about this model, or none is drawn. You can choose one in the list of formulas." },
      ];
    const withInterval = ({ x, y }: Datum, i: number): Datum => {
      const { probability, lower, upper } = points[i] as Point;
      return { x, y, low: (Number(y) * probability) / upper, high: (Number(y) * probability) / lower };
    };
    const data = grid.capitals.map((x) => ({ x, y: 1, low: 1 - TOLERANCE, high: 1 + TOLERANCE }));
    const lines = ratios.filter(({ kind }) => kind === "line");
    const series: Series[] = [
      { name: "Within 10%", kind: "band", style: 0, data },
      ...ratios.map((each) => ({ ...each, compared: each.kind === "line" })),
    ];
    const notes = points.some((point) => Number.isNaN(usable(point)))
      ? ["The lines stop where the computed probability is 0, or is not known well enough."]
      : [];
    const [x, y] = [
      { label: CAPITAL_AXIS, log: grid.log },
      { label: "Formula / computed", log: true },
    ];
    return [
      ...lines.map(({ name, data }) => ({ finding: withinTenPercent(name, data.map(withInterval)) })),
      { chart: { id: "ratio", title: "Each formula over the computed probability", x, y, series, notes } },
    ];
  },
};
