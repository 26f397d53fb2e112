import { api } from "../api.ts";
import type { Grid } from "../model/grids.ts";
import { asScenario, type JsonObject } from "../model/json.ts";
import type { Formula, Point } from "../ruin.ts";
import type { Work } from "../ui/job.ts";
import { type Answer, chartOptions } from "./view.ts";

/** The probability and the formulas along a grid of capitals. */
export interface Curve {
  scenario: JsonObject;
  grid: Grid;
  points: Point[];
  formulas: Formula[];
}

export function curveWork({ scenario, options }: Answer, grid: Grid): Work<Curve> {
  return async (signal, report) => {
    const along = asScenario({ ...scenario, capital: grid.capitals });
    const rough = chartOptions(options, signal);
    const curve: Curve = { scenario, grid, points: [], formulas: [] };
    const [{ points }, found] = await Promise.all([
      api.run(along, { ...rough, onProgress: (partial) => report({ ...curve, points: partial.points }) }),
      api.asymptote(along, rough).then(
        ({ formulas }) => (curve.formulas = formulas),
        () => [],
      ),
    ]);
    return { scenario, grid, points, formulas: found };
  };
}
