// What an author may set on an embed.
import { failure } from "../engine/failure.ts";
import type { JsonObject } from "../model/json.ts";
import type { Stored } from "../share/link.ts";

/** The names that the views attribute takes. */
export const VIEWS = {
  answer: "The answer in a sentence",
  capital: "Chart against capital",
  table: "Table of results",
  formulas: "Formulas and theorems",
  ratio: "Formula over truth",
  horizon: "Horizon",
  paths: "Paths",
  sweep: "Vary a parameter",
  target: "Required capital",
  reinsurance: "Reinsurance",
  coefficient: "Adjustment coefficient",
  totals: "Total claims",
  checks: "With and without checks",
  causes: "Claim or oscillation",
};

export const THEMES = ["auto", "light", "dark"];

/** One year in 200, as Solvency II asks. */
export const SOLVENCY_TARGET = 0.005;

export const namesIn = (list: string): string[] => list.split(/[\s,]+/).filter(Boolean);

export const viewsOf = ({ views }: Stored): string[] => namesIn(views ?? "answer capital table");

/** Two views are about what only some models have. */
export const suits = (view: string, { checkEvery, volatility }: JsonObject): boolean =>
  Boolean({ checks: checkEvery ?? 0, causes: checkEvery ? 0 : (volatility ?? 0) }[view] ?? true);

export function checkSettings(stored: Stored): Stored {
  const unknown = viewsOf(stored).find((name) => !Object.hasOwn(VIEWS, name));
  if (unknown)
    throw failure("invalid", `There is no view "${unknown}". The views are ${Object.keys(VIEWS).join(", ")}.`, "views");
  if (!THEMES.includes(stored.theme ?? "auto"))
    throw failure("invalid", `must be one of ${THEMES.join(", ")}.`, "theme");
  const { target = 0.5 } = stored;
  if (!(target > 0 && target < 1)) throw failure("invalid", "must be a probability between 0 and 1.", "target");
  return stored;
}
