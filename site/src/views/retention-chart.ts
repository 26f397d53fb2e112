import type { Axis, ChartSpec, Series } from "../drawing/series.ts";
import { short } from "../model/format.ts";
import type { RetentionCurve } from "../ruin.ts";
import { datumOf, gapNotes, PSI } from "./answer.ts";

export type Objective = "probability" | "coefficient";

/** A curve with what it was asked for, since the choices may have moved on. */
export interface Retentions {
  curve: RetentionCurve;
  objective: Objective;
  share: boolean;
}

/** ψ and, where there is one, the adjustment coefficient. The objective's chart is first. */
export function retentionCharts({ curve, objective, share }: Retentions): ChartSpec[] {
  const { points, best, without, withoutCoefficient, breakEven } = curve;
  const x = { label: share ? "Share retained" : "Retention per claim", log: !share };
  const chart = (title: string, y: Axis, line: Series["data"], atBest?: number, bare?: number): ChartSpec => {
    const series: Series[] = [{ name: "With this treaty", kind: "line", style: 0, data: line }];
    if (bare) series.push({ name: "Without", kind: "rule", style: 1, data: [{ x: best.retention, y: bare }] });
    if (breakEven)
      series.push({ name: "Least retention with a profit", kind: "upright", style: 4, data: [{ x: breakEven }] });
    series.push({ name: "Best retention", kind: "mark", style: 2, data: [{ x: best.retention, y: atBest }] });
    return { title, x, y, series };
  };
  const along = points.map((point) => ({ x: point.retention, point }));
  const title = `Ruin probability at capital ${short(best.capital)}, against retention`;
  const probabilities = along.map(({ x, point }) => datumOf(x, point));
  const ofPsi = chart(title, PSI, probabilities, best.probability, without.probability);
  ofPsi.notes = gapNotes(along, "retention");
  const coefficients = along.flatMap(({ x, point }) => (point.coefficient ? [{ x, y: point.coefficient }] : []));
  if (coefficients.length < 2) return [ofPsi];
  const whole = coefficients.length === points.length;
  if (breakEven && breakEven < (coefficients[0]?.x ?? 0)) coefficients.unshift({ x: breakEven, y: 0 });
  const ofR = chart(
    "Adjustment coefficient against retention",
    { label: "R" },
    coefficients,
    best.coefficient,
    withoutCoefficient,
  );
  if (!whole) ofR.notes = ["The curve stops where there is no coefficient: no profit is left, or the tail is heavy."];
  return objective === "coefficient" ? [ofR, ofPsi] : [ofPsi, ofR];
}
