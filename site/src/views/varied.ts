// ψ at the first capital against one number of the scenario, which the horizon and the sweep share.
import type { Axis, Series } from "../drawing/series.ts";
import { quoted, short } from "../model/format.ts";
import { capitalsOf, withValue } from "../model/json.ts";
import { inWords } from "../model/messages.ts";
import { hasValues } from "../model/sentences.ts";
import { atFirstCapital, type Model } from "../results/answer.ts";
import { chartFormulas, chartPoints, computedLine, datumOf, gapNotes, PSI } from "../results/curve.ts";
import { drawnOf, formulaNotes, formulaSeries } from "../results/formula-series.ts";
import type { Work } from "../results/work.ts";
import type { Formula, Point } from "../ruin.ts";
import type { Block, Context } from "./view.ts";

export interface Varied {
  x: number;
  point?: Point;
  formulas?: Formula[];
  /** Why the value was refused. */
  problem?: string;
}

/** The points of a curve that takes one run for each. */
export const POINTS = 11;

/** Runs the model for each value, two at a time. It reports once half of them have come, to take the last curve's place. */
export function oneByOne({ scenario, options }: Model, path: string, values: number[]): Work<Varied[]> {
  return async (signal, report) => {
    const all: Varied[] = values.map((x) => ({ x }));
    let [begun, ended] = [0, 0];
    const work = async (): Promise<void> => {
      for (let i = begun++; i < values.length && !signal.aborted; i = begun++) {
        const x = values[i] as number;
        const varied = withValue(atFirstCapital(scenario), path, x);
        try {
          const [point] = await chartPoints(varied, options, { signal });
          all[i] = { x, point, formulas: (await chartFormulas(varied, options, signal))[0] };
        } catch (error) {
          all[i] = { x, problem: inWords(error as Error) };
        }
        if (2 * ++ended > values.length) report([...all]);
      }
    };
    await Promise.all([work(), work()]);
    return all;
  };
}

/** Each formula along the values. Its theorem applies if it does wherever the formula is drawn. */
function formulasAlong(varied: Varied[]): Formula[] {
  const byId = new Map(varied.flatMap(({ formulas = [] }) => formulas.map((formula) => [formula.id, formula])));
  return [...byId.values()].map((formula) => {
    const along = varied.map(({ formulas }) => formulas?.find(({ id }) => id === formula.id));
    const applies = along.every((each) => !each || !hasValues(each) || each.applies);
    return { ...formula, applies, values: along.map((each) => each?.values[0] ?? null) };
  });
}

interface Picture {
  id: string;
  x: Axis;
  /** The varied number, in a sentence. */
  noun: string;
  own: Series;
  y?(series: Series[]): Axis;
}

export function variedBlocks(
  varied: Varied[],
  { answer, settings }: Context,
  { id, x, noun, own, y }: Picture,
): Block[] {
  const formulas = drawnOf(formulasAlong(varied), answer, settings);
  const places = varied.map((each) => each.x);
  const series = [
    computedLine(varied.map((each) => datumOf(each.x, each.point))),
    ...formulaSeries(formulas.filter(hasValues), places),
    own,
  ];
  const title = `Ruin probability at capital ${quoted(capitalsOf(answer.scenario)[0] ?? 0)}, against ${noun}`;
  const notes = [...gapNotes(varied, `${noun}:`), ...formulaNotes(formulas)];
  const refused = varied.find(({ problem }) => problem);
  return [
    ...(refused ? [{ warning: `Values such as ${short(refused.x)} are left out. ${refused.problem}` }] : []),
    { chart: { id, title, x, y: y?.(series) ?? PSI, series, notes } },
  ];
}
