import { chosenAxis } from "../drawing/axes.ts";
import type { Series } from "../drawing/series.ts";
import { typicalOf } from "../model/catalogue.ts";
import { capitalGrid, type Grid } from "../model/grids.ts";
import { type Curve, isSolved, pointsOf } from "../results/answer.ts";
import { alongCapital, capitalGapNotes, computedLine, curveQuestion, PSI } from "../results/curve.ts";
import { drawnOf, formulaNotes, formulaSeries } from "../results/formula-series.ts";
import type { Context, View } from "./view.ts";

export const CAPITAL_AXIS = "Initial capital";

/** The capitals of the chart with that id. */
export function gridFor({ answer, framed, settings }: Context, id: string, reach = 1): Grid {
  const usual = capitalGrid(framed, typicalOf(answer.description), {}, reach);
  return capitalGrid(framed, typicalOf(answer.description), chosenAxis({ log: usual.log }, settings, id, "x"), reach);
}

/** ψ against capital: the main chart. */
export const capital: View<Curve> = {
  title: "Chart against capital",
  follows: true,
  ask: (context, beside) =>
    curveQuestion(context.answer, beside?.grid ?? context.answer.curve?.grid ?? gridFor(context, "capital")),
  show({ grid, points, formulas }, { answer, settings, mayEdit }) {
    const [own, drawn] = [pointsOf(answer), drawnOf(formulas, answer, settings)];
    const series: Series[] = [
      computedLine(alongCapital(points)),
      ...formulaSeries(drawn, grid.capitals),
      {
        name: `Your capital${own.length > 1 ? "s" : ""}${isSolved(own) ? "" : ", with a 95% interval"}`,
        kind: "dots",
        style: 0,
        drags: mayEdit("capital") ? "capital" : undefined,
        data: own.flatMap((point) => alongCapital([point])),
      },
    ];
    const [x, notes] = [{ label: CAPITAL_AXIS, log: grid.log }, [...capitalGapNotes(points), ...formulaNotes(drawn)]];
    return [{ chart: { id: "capital", title: "Ruin probability against capital", x, y: PSI, series, notes } }];
  },
};
