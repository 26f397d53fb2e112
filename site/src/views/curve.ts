import { api } from "../api.ts";
import type { Grid } from "../model/grids.ts";
import { asScenario, type JsonObject } from "../model/json.ts";
import type { Formula, Point } from "../ruin.ts";
import type { Work } from "../ui/job.ts";
import { pointsAt } from "./shared-run.ts";
import type { Answer } from "./view.ts";

/** The probability and the formulas along a grid of capitals. */
export interface Curve {
  scenario: JsonObject;
  grid: Grid;
  points: Point[];
  formulas: Formula[];
}

export function curveWork(answer: Answer, grid: Grid): Work<Curve> {
  return async (signal, report) => {
    const { scenario } = answer;
    const curve: Curve = { scenario, grid, points: [], formulas: [] };
    const [points, found] = await Promise.all([
      pointsAt(answer, grid.capitals, signal, (partial) => report({ ...curve, points: partial })),
      api.asymptote(asScenario({ ...scenario, capital: grid.capitals }), { signal }).then(
        ({ formulas }) => (curve.formulas = formulas),
        () => [],
      ),
    ]);
    return { scenario, grid, points, formulas: found };
  };
}
