import type { Axis, Datum } from "../drawing/series.ts";
import { catalogue, type Description } from "../model/catalogue.ts";
import { short } from "../model/format.ts";
import type { Grid } from "../model/grids.ts";
import { capitalsOf, type JsonObject } from "../model/json.ts";
import type { Adjustment, Formula, Options, Point, Result } from "../ruin.ts";
import type { Provenance } from "../share/tables.ts";

/** The probability and the formulas along a grid of capitals. */
export interface Curve {
  scenario: JsonObject;
  grid: Grid;
  points: Point[];
  formulas: Formula[];
}

/** A scenario with its results. */
export interface Answer {
  scenario: JsonObject;
  options: JsonObject;
  result: Result;
  formulas: Formula[];
  description: Description;
  adjustment?: Adjustment;
  finished: boolean;
  /** A rough answer for a moving slider brings its curve along. */
  curve?: Curve;
}

export const isSolved = ({ result }: Answer): boolean => result.points.every(({ method }) => method === "exact");

export const PSI: Axis = { label: "Ruin probability", log: true };

/** For what is made from a file of claims. */
export const WITHOUT_SCENARIO: Provenance = { release: catalogue.release, seed: 1 };

export function provenanceOf({ scenario, options }: Pick<Answer, "scenario" | "options">): Provenance {
  return { release: catalogue.release, seed: Number(options.seed ?? 1), scenario, options };
}

/** A chart needs less accuracy than the answer, and must not keep the workers long. */
export function chartOptions(options: JsonObject, signal: AbortSignal, maxSeconds = 8): Options {
  const { seed, workers } = options as Options;
  return { seed, workers, relativeError: 0.04, maxSeconds, signal };
}

/** A point that says nothing is left off a chart. */
export function datumOf(x: number, point: Point): Datum {
  return point.upper - point.lower < 1 && point.probability > 0
    ? { x, y: point.probability, low: point.lower, high: point.upper }
    : { x, y: null };
}

export const atFirstCapital = (scenario: JsonObject): JsonObject => ({ ...scenario, capital: capitalsOf(scenario)[0] });

/** Says why some of a curve's points are missing. */
export function gapNotes(along: { x: number; point?: Point }[], what: string): string[] {
  const reasonFor = (point?: Point): string | undefined => {
    if (!point || datumOf(0, point).y !== null) return undefined;
    if (point.error === 0) return "ruin is impossible there, and 0 has no place on this scale";
    return point.converged || point.upper < 1e-100
      ? "the probability is too small to compute"
      : "no result came in the time that a chart has";
  };
  const reasons = along.map(({ point }) => reasonFor(point));
  return [...new Set(reasons)].flatMap((reason) => {
    const [first, last] = [reasons.indexOf(reason), reasons.lastIndexOf(reason)].map((i) => short(along[i]?.x ?? 0, 3));
    return reason
      ? [`The curve is missing at ${what} ${first === last ? first : `${first} to ${last}`}: ${reason}.`]
      : [];
  });
}

/** The size of a typical claim, which sets the scale where a capital does not. */
export function typicalOf({ laws }: Description): number {
  return Math.abs((laws.claims ?? laws.equilibrium ?? laws.loss)?.moments.mean ?? 0) || 1;
}
