import type { ChartSpec, Series } from "../drawing/series.ts";
import { capitalGrid, type Grid } from "../model/grids.ts";
import { capitalsOf } from "../model/json.ts";
import type { Point } from "../ruin.ts";
import { type Answer, type Curve, datumOf, gapNotes, isSolved, PSI, typicalOf } from "./answer.ts";
import { formulaNotes, formulaSeries } from "./formula-series.ts";

export const gridOf = ({ scenario, description }: Pick<Answer, "scenario" | "description">): Grid =>
  capitalGrid(capitalsOf(scenario), typicalOf(description));

const dataOf = (points: Point[]): Series["data"] =>
  points.map((point) => datumOf(point.capital, point)).sort((a, b) => a.x - b.x);

/** ψ against capital: the main chart. Without a curve, the answer's own capitals give the picture. */
export function capitalChart(answer: Answer, drawn: string[], curve?: Curve, pinned?: Curve): ChartSpec {
  const { points } = answer.result;
  const line = curve?.points ?? points;
  const formulas = (curve?.formulas ?? []).filter(({ id }) => drawn.includes(id));
  const series: Series[] = [
    { name: "True probability", kind: "line", style: 0, data: dataOf(line) },
    ...formulaSeries(formulas, curve?.grid.capitals ?? []),
    {
      name: `Your capital${points.length > 1 ? "s" : ""}${isSolved(answer) ? "" : ", with a 95% interval"}`,
      kind: "dots",
      style: 0,
      data: dataOf(points),
    },
  ];
  if (pinned)
    series.push({ name: "Pinned scenario", kind: "line", style: 5, aside: true, data: dataOf(pinned.points) });
  return {
    title: "Ruin probability against capital",
    x: { label: "Initial capital", log: (curve?.grid ?? gridOf(answer)).log },
    y: PSI,
    series,
    notes: [
      ...gapNotes(
        line.map((point) => ({ x: point.capital, point })),
        "capital",
      ),
      ...formulaNotes(formulas),
    ],
  };
}
