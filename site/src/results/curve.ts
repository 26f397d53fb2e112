// The probability and the formulas at the many points of a chart.
import { call } from "../api.ts";
import type { Axis, Datum, Series } from "../drawing/series.ts";
import { short } from "../model/format.ts";
import type { Grid } from "../model/grids.ts";
import type { JsonObject } from "../model/json.ts";
import type { Formula, Options, Point, Result } from "../ruin.ts";
import { type Answer, atAnyCapital, type Curve } from "./answer.ts";
import { chartOptions, keyOf, patiently, type Question } from "./work.ts";

export const SECONDS = { chart: 8, formulas: 30, run: 30 };

export const PSI: Axis = { label: "Ruin probability", log: true };

/** A list for each horizon, or else one. They lack their words, and those without values are left out. */
export function chartFormulas(
  scenario: JsonObject,
  { maxSeconds }: JsonObject,
  signal: AbortSignal,
  horizons?: number[],
): Promise<Formula[][]> {
  const attempt = (timed: Options) =>
    call<Formula[][]>("formulas", scenario, { ...timed, signal, horizons } as Options);
  return patiently({ maxSeconds }, SECONDS.formulas, attempt).catch(() => []);
}

const mostAre = (points: Point[], good: (point: Point) => boolean): boolean =>
  2 * points.filter(good).length > points.length;

/** The more options are those of the call "chart". */
export async function chartPoints(
  scenario: JsonObject,
  options: JsonObject,
  more: Options<Result> & { horizons?: number[] },
): Promise<Point[]> {
  const attempt = (timed: Options) => call<Result>("chart", scenario, { ...timed, ...more } as Options<Result>);
  const isEnough = ({ points }: Result): boolean => mostAre(points, ({ converged }) => converged);
  return (await patiently(chartOptions(options), SECONDS.chart, attempt, isEnough)).points;
}

/** Reports a partial curve only once there is something to draw, since it takes the place of the last one. */
export function curveQuestion({ scenario, options, curve }: Answer, grid: Grid): Question<Curve> {
  if (curve && keyOf(curve.grid) === keyOf(grid))
    return { inputs: [scenario, grid, "preview"], work: async () => curve };
  return {
    inputs: [atAnyCapital(scenario), chartOptions(options), grid],
    async work(signal, report) {
      const along = { ...scenario, capital: grid.capitals };
      let known: Formula[] | undefined;
      const onProgress = ({ points }: Result): void => {
        const simulated = points.some(({ method }) => method !== "exact"); // a solver's last round is never far off
        if (known && simulated && mostAre(points, ({ probability }) => probability > 0))
          report({ grid, points, formulas: known });
      };
      const evaluate = async (): Promise<Formula[]> => {
        known = (await chartFormulas(along, options, signal))[0] ?? [];
        return known;
      };
      const [points, formulas] = await Promise.all([chartPoints(along, options, { signal, onProgress }), evaluate()]);
      return { grid, points, formulas };
    },
  };
}

/** A point that says nothing is left off a chart. */
export function datumOf(x: number, point?: Point): Datum {
  return point && point.upper - point.lower < 1 && point.probability > 0
    ? { x, y: point.probability, low: point.lower, high: point.upper }
    : { x, y: null };
}

export const alongCapital = (points: Point[]): Datum[] =>
  points.map((point) => datumOf(point.capital, point)).sort((a, b) => a.x - b.x);

export const computedLine = (data: Datum[], name = "Computed probability"): Series => ({
  name,
  kind: "line",
  style: 0,
  compared: true,
  data,
});

/** Says why some of a curve's points are missing. */
export function gapNotes(along: { x: number; point?: Point }[], what: string): string[] {
  const reasonFor = (point?: Point): string | undefined => {
    if (!point || datumOf(0, point).y !== null) return undefined;
    if (point.error === 0) return "ruin is impossible there, and 0 has no place on this scale";
    return point.converged || point.upper < 1e-100
      ? "the probability is too small to compute"
      : "no result came in time. A longer time limit, under Engine options, applies to charts too";
  };
  const reasons = along.map(({ point }) => reasonFor(point));
  return [...new Set(reasons)].flatMap((reason) => {
    const [first, last] = [reasons.indexOf(reason), reasons.lastIndexOf(reason)].map((i) => short(along[i]?.x ?? 0, 3));
    return reason
      ? [`The curve is missing at ${what} ${first === last ? first : `${first} to ${last}`}: ${reason}.`]
      : [];
  });
}

export const capitalGapNotes = (points: Point[]): string[] =>
  gapNotes(
    points.map((point) => ({ x: point.capital, point })).sort((a, b) => a.x - b.x),
    "capital",
  );
