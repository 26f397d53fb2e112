import type { Series } from "../drawing/series.ts";
import type { Grid } from "../model/grids.ts";
import { capitalsOf, type JsonObject, withValue } from "../model/json.ts";
import { alongCapital, capitalGapNotes, chartPoints, computedLine, PSI } from "../results/curve.ts";
import { chartOptions } from "../results/work.ts";
import type { Point } from "../ruin.ts";
import { inputCell, pointCell } from "../share/tables.ts";
import { CAPITAL_AXIS, gridFor } from "./capital.ts";
import type { View } from "./view.ts";

const NAMES = ["On observation dates", "In continuous time"] as const;

/** Each list has the points at the scenario's capitals, and then along the grid. */
interface Compared {
  grid: Grid;
  observed: Point[];
  continuous: Point[];
}

/** Ruin on the observation dates, beside ruin in continuous time. */
export const checks: View<Compared> = {
  title: "Observation dates",
  suits: ({ checkEvery }) => Boolean(checkEvery),
  ask(context, beside) {
    const { scenario, options } = context.answer;
    const grid = beside?.grid ?? gridFor(context, "checks");
    const capital = [...capitalsOf(scenario), ...grid.capitals];
    return {
      inputs: [scenario, chartOptions(options), grid],
      async work(signal) {
        const pointsOf = (model: JsonObject) => chartPoints({ ...model, capital }, options, { signal });
        const [observed, continuous] = await Promise.all([
          pointsOf(scenario),
          pointsOf(withValue(scenario, "checkEvery", undefined)),
        ]);
        return { grid, observed, continuous };
      },
    };
  },
  show({ grid, observed, continuous }, { answer }) {
    const own = capitalsOf(answer.scenario);
    const series: Series[] = [
      computedLine(alongCapital(observed.slice(own.length)), NAMES[0]),
      { name: NAMES[1], kind: "line", style: 1, data: alongCapital(continuous.slice(own.length)) },
    ];
    const rows = own.map((capital, i) => [
      inputCell(capital),
      ...[observed, continuous].map((points) => pointCell(points[i] as Point)),
    ]);
    const [title, x] = ["Ruin on observation dates and in continuous time", { label: CAPITAL_AXIS, log: grid.log }];
    return [
      { chart: { id: "checks", title, x, y: PSI, series, notes: capitalGapNotes(observed) } },
      { text: "A surplus that dips below zero and recovers before the next observation date is not seen." },
      { table: { caption: title, columns: ["Capital", ...NAMES], rows } },
    ];
  },
};
