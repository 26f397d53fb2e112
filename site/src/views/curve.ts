import { api, call } from "../api.ts";
import type { Grid } from "../model/grids.ts";
import { asScenario, type JsonObject } from "../model/json.ts";
import type { Formula, Result } from "../ruin.ts";
import type { Work } from "../ui/job.ts";
import { type Answer, type Curve, chartOptions } from "./answer.ts";

export const formulasAlong = (scenario: JsonObject, grid: Grid, signal: AbortSignal): Promise<Formula[]> =>
  api.asymptote(asScenario({ ...scenario, capital: grid.capitals }), { signal }).then(
    ({ formulas }) => formulas,
    () => [],
  );

/** Reports a partial curve only once there is something to draw, since it takes the place of the last one. */
export function curveWork(answer: Answer, grid: Grid): Work<Curve> {
  return async (signal, report) => {
    const { scenario, options } = answer;
    let known: Formula[] | undefined;
    const partly = ({ points }: Result): void => {
      const drawable = points.filter(({ probability }) => probability > 0);
      if (known && 2 * drawable.length > points.length) report({ scenario, grid, points, formulas: known });
    };
    const [{ points }, formulas] = await Promise.all([
      call<Result>(
        "chart",
        { ...scenario, capital: grid.capitals },
        { ...chartOptions(options, signal), onProgress: partly },
      ),
      formulasAlong(scenario, grid, signal).then((found) => {
        known = found;
        return found;
      }),
    ]);
    return { scenario, grid, points, formulas };
  };
}
