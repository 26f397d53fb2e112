// The calls that make an answer.

import { api, call } from "../api.ts";
import type { Description } from "../model/catalogue.ts";
import type { Grid } from "../model/grids.ts";
import { asScenario, capitalsOf, type JsonObject } from "../model/json.ts";
import { inWords } from "../model/messages.ts";
import type { Point, Result } from "../ruin.ts";
import type { Work } from "../ui/job.ts";
import { type Answer, chartOptions } from "../views/answer.ts";
import { formulasAlong } from "../views/curve.ts";

/** The probability waits so long for slower formulas, before it is shown without them. */
const FORMULAS_PATIENCE_MS = 150;
/** A frame of a moving slider may take so long, for a model that is slow. */
const PREVIEW_SECONDS = 0.7;

/** Everything beside the probability. A formula that fails leaves a warning. */
async function theoryOf(
  scenario: JsonObject,
  signal: AbortSignal,
): Promise<Pick<Answer, "formulas" | "adjustment"> & { warnings: string[] }> {
  const [adjustment, found] = await Promise.all([
    api.adjustment(asScenario(scenario), { signal }).catch(() => undefined),
    api.asymptote(asScenario(scenario), { signal }).then(
      ({ formulas }) => ({ formulas, warnings: [] }),
      (error: Error) => ({ formulas: [], warnings: [`The formulas are missing. ${inWords(error)}`] }),
    ),
  ]);
  return { ...found, adjustment };
}

export function answerWork(
  scenario: JsonObject,
  options: JsonObject,
  accepted?: (description: Description) => void,
): Work<Answer> {
  return async (signal, report) => {
    const description = await call<Description>("describe", scenario, { ...options, signal });
    accepted?.(description);
    let theory: Awaited<ReturnType<typeof theoryOf>> = { formulas: [], warnings: [] };
    const answer = (result: Result, finished: boolean): Answer => {
      const { warnings, ...known } = theory;
      return {
        scenario,
        options,
        description,
        ...known,
        result: { ...result, warnings: [...result.warnings, ...warnings] },
        finished,
      };
    };
    const running = api.run(asScenario(scenario), {
      ...options,
      signal,
      onProgress: (partial) => report(answer(partial, false)),
    });
    const evaluating = theoryOf(scenario, signal).then((found) => {
      theory = found;
    });
    const result = await running;
    const late = setTimeout(() => report(answer(result, false)), FORMULAS_PATIENCE_MS);
    await evaluating.finally(() => clearTimeout(late));
    return answer(result, true);
  };
}

/** A rough answer with its curve, from one run. */
export function previewWork(scenario: JsonObject, options: JsonObject, grid: Grid): Work<Answer> {
  return async (signal) => {
    const own = capitalsOf(scenario);
    const capital = [...new Set([...own, ...grid.capitals])];
    const [description, result, { formulas, adjustment }, along] = await Promise.all([
      call<Description>("describe", scenario, { ...options, signal }),
      call<Result>("chart", { ...scenario, capital }, chartOptions(options, signal, PREVIEW_SECONDS)),
      theoryOf(scenario, signal),
      formulasAlong(scenario, grid, signal),
    ]);
    const at = (capitals: number[]): Point[] => capitals.map((u) => result.points[capital.indexOf(u)] as Point);
    const curve = { scenario, grid, points: at(grid.capitals), formulas: along };
    return {
      scenario,
      options,
      description,
      formulas,
      adjustment,
      result: { ...result, points: at(own), warnings: [] },
      finished: false,
      curve,
    };
  };
}
