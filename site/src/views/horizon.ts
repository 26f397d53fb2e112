import { type AxisChoice, chosenAxis } from "../drawing/axes.ts";
import type { Axis, Series } from "../drawing/series.ts";
import { rangeOf, roundedDown, span } from "../model/grids.ts";
import { isEndless, timeUnit } from "../model/json.ts";
import { atFirstCapital, type Model, pointsOf } from "../results/answer.ts";
import { chartFormulas, chartPoints, PSI } from "../results/curve.ts";
import { chartOptions, type Work } from "../results/work.ts";
import { oneByOne, POINTS, type Varied, variedBlocks } from "./varied.ts";
import type { View } from "./view.ts";

/** Where the engine has no guess, an infinite horizon is shown this far. */
const FALLBACK_END = 100;
/** Points that one solution gives at little further cost. */
const SOLVED_POINTS = 20;
/** Even steps hide how the risk builds up, if the first already has this share of the last. */
const HIDDEN_SHARE = 0.7;
/** A formula that is more times the probability than this needs a logarithmic scale. */
const WIDEST_LINEAR = 3;

interface Horizons {
  varied: Varied[];
  log: boolean;
}

const isReadOffOneSolution = ({ scenario, description }: Model): boolean =>
  scenario.model === "continuous" && description.method === "exact";

function horizonsFor(model: Model, end: number, wanted: AxisChoice): number[] {
  const points = isReadOffOneSolution(model) ? SOLVED_POINTS : POINTS;
  const [low, high] = rangeOf([0, end], wanted);
  const all = span(low || high / points, high, points, Boolean(wanted.log));
  return model.scenario.model === "discrete" ? [...new Set(all.map((each) => Math.max(1, Math.round(each))))] : all;
}

function along(model: Model, horizons: number[]): Work<Varied[]> {
  const [scenario, { options }] = [atFirstCapital(model.scenario), model];
  const separately = oneByOne(model, "horizon", horizons);
  if (!isReadOffOneSolution(model)) return separately;
  return async (signal, report) => {
    const [points, formulas] = await Promise.all([
      chartPoints(scenario, options, { signal, horizons }).catch(() => undefined),
      chartFormulas(scenario, options, signal, horizons),
    ]);
    // If the longest horizon is refused, the others may still be had.
    return points
      ? horizons.map((x, i) => ({ x, point: points[i], formulas: formulas[i] }))
      : separately(signal, report);
  };
}

const usualEnd = ({ scenario, description }: Model): number =>
  isEndless(scenario) ? roundedDown(description.roughTime || FALLBACK_END) : (scenario.horizon as number);

function heightScale([computed, ...others]: Series[]): Axis {
  const highest = (series?: Series): number => Math.max(0, ...(series?.data.map(({ y }) => y ?? 0) ?? []));
  return others.some((series) => highest(series) > WIDEST_LINEAR * highest(computed))
    ? PSI
    : { label: PSI.label, covers: [0] };
}

/** How the risk builds up until the horizon. */
export const horizon: View<Horizons> = {
  title: "Horizon",
  ask({ answer, settings }, beside) {
    if (answer.scenario.model === "equilibrium")
      return [{ text: "This model is stated for an infinite horizon only." }];
    const wanted = chosenAxis<AxisChoice>({}, settings, "horizon", "x");
    const given = beside?.varied.map(({ x }) => x);
    const work: Work<Horizons> = async (signal, report) => {
      const end = given?.at(-1) ?? wanted.max ?? usualEnd(answer);
      const compute = async (log: boolean): Promise<Horizons> => {
        const horizons = given ?? horizonsFor(answer, end, { ...wanted, log });
        return { varied: await along(answer, horizons)(signal, (varied) => report({ varied, log })), log };
      };
      const first = await compute(wanted.log ?? false);
      const [early = 0, late = 0] = [0, -1].map((i) => first.varied.at(i)?.point?.probability);
      const hidden = early > HIDDEN_SHARE * late && answer.scenario.model === "continuous";
      return hidden && !given && Object.keys(wanted).length === 0 ? compute(true) : first;
    };
    return { inputs: [atFirstCapital(answer.scenario), chartOptions(answer.options), given ?? wanted], work };
  },
  show({ varied, log }, context) {
    const { scenario } = context.answer;
    const y = pointsOf(context.answer)[0]?.probability;
    const own: Series = isEndless(scenario)
      ? { name: "Infinite horizon", kind: "rule", style: 5, data: [{ x: varied.at(-1)?.x ?? 1, y }] }
      : { name: "Your horizon", kind: "mark", style: 0, data: [{ x: scenario.horizon as number, y }] };
    const x = { label: `Horizon, in ${timeUnit(scenario)}s`, log, whole: scenario.model === "discrete" };
    return variedBlocks(varied, context, { id: "horizon", x, noun: "the horizon", own, y: heightScale });
  },
};
