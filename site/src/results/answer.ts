import { catalogue, type Description } from "../model/catalogue.ts";
import type { Grid } from "../model/grids.ts";
import { capitalsOf, type JsonObject } from "../model/json.ts";
import type { Adjustment, Formula, Point, Result } from "../ruin.ts";
import type { Provenance } from "../share/tables.ts";

/** Inputs that the engine has accepted, with what it says of them at once. */
export interface Model {
  scenario: JsonObject;
  options: JsonObject;
  description: Description;
}

/** All that stands beside the probability. */
export interface Theory {
  formulas: Formula[];
  adjustment?: Adjustment;
  warnings: string[];
}

/** The probability and the formulas along a grid of capitals. */
export interface Curve {
  grid: Grid;
  points: Point[];
  formulas: Formula[];
}

/** A model with its results, as far as they have come. */
export interface Answer extends Model {
  result?: Pick<Result, "points" | "warnings"> & { progress?: number };
  /** The result will get no better. */
  finished?: boolean;
  theory?: Theory;
  /** A preview, for a slider that moves, brings its curve along. Its formulas lack their words. */
  curve?: Curve;
}

export const pointsOf = ({ result }: Answer): Point[] => result?.points ?? [];

export const isSolved = (points: Point[]): boolean => points.every(({ method }) => method === "exact");

/** For what is made from a file of claims. */
export const WITHOUT_SCENARIO: Provenance = { release: catalogue.release, seed: 1 };

export function provenanceOf({ scenario, options }: Pick<Model, "scenario" | "options">): Provenance {
  return { release: catalogue.release, seed: Number(options.seed ?? 1), scenario, options };
}

export const atFirstCapital = (scenario: JsonObject): JsonObject => ({ ...scenario, capital: capitalsOf(scenario)[0] });

/** For inputs whose result does not depend on the capital. */
export const atAnyCapital = (scenario: JsonObject): JsonObject => ({ ...scenario, capital: 0 });
