import type { ChartSpec, Series } from "../drawing/series.ts";
import { isEndless, type JsonObject } from "../model/json.ts";
import type { Totals } from "../ruin.ts";

export const LAWS = [
  ["probability", "True law"],
  ["normal", "Normal"],
  ["gamma", "Translated gamma"],
] as const;

/** With no horizon, a year's total is the one that a course asks for. */
export const withHorizon = (scenario: JsonObject): JsonObject =>
  isEndless(scenario) && scenario.model !== "equilibrium" ? { ...scenario, horizon: 1 } : scenario;

export function totalsChart({ curve }: Totals): ChartSpec {
  const series = LAWS.map(([key, name], style): Series => {
    const data = curve.flatMap((point) => (point[key] ? [{ x: point.amount, y: point[key] }] : []));
    return { name, kind: "line", style, aside: style > 0, data };
  }).filter(({ data }) => data.length > 0);
  const [x, y] = [{ label: "Amount" }, { label: "Chance of more", log: true }];
  const notes = series
    .filter(({ data }) => data.length < curve.length)
    .map(({ name }) => `${name}: the line stops where it is 0.`);
  return { title: "The chance that the total exceeds an amount", x, y, series, notes };
}
