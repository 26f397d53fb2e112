import type { ChartSpec, Series } from "../drawing/series.ts";
import { short, supported } from "../model/format.ts";
import { isEndless, type JsonObject } from "../model/json.ts";
import type { Totals } from "../ruin.ts";

const ROUGH_SHARE = 1e-4;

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

/** The mean, the standard deviation and the skewness. A simulated one that is only rough comes with its standard error. */
export function momentsInWords(totals: Totals): [string, string, string] {
  const moment = (value: number | null, error: number | null, lacking: string): string => {
    if (value === null) return lacking;
    const rough = totals.method === "crude" && (error ?? 0) > ROUGH_SHARE * Math.abs(value);
    return `${supported(value, error ?? 0)}${rough ? ` ± ${short(error ?? 0, 1)}` : ""}`;
  };
  return [
    moment(totals.mean, totals.meanError, "infinite"),
    moment(totals.sd, totals.sdError, "infinite"),
    moment(totals.skewness, totals.skewnessError, "undefined"),
  ];
}
