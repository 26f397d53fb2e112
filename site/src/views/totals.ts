import { api } from "../api.ts";
import type { ChartSpec, Series } from "../drawing/series.ts";
import { percent, plural, quoted, short, supported, supportedDigits } from "../model/format.ts";
import { asScenario, isEndless, type JsonObject, timeUnit, valueAt } from "../model/json.ts";
import { atAnyCapital } from "../results/answer.ts";
import type { Options, Totals } from "../ruin.ts";
import { type Cell, numberCell, type TableData } from "../share/tables.ts";
import { type Block, type Context, type View, warningsOf } from "./view.ts";

/** A simulated moment whose standard error is more than this share of it is shown with that. */
const ROUGH_SHARE = 1e-4;
/** An upper limit that is more times the lower than this says nothing that a reader could use. */
const USEFUL_RANGE = 1e6;

const DISTRIBUTIONS = [
  ["probability", "Computed"],
  ["normal", "Normal"],
  ["gamma", "Translated gamma"],
] as const;

/** With no horizon, a year's total is the one that a course asks for. */
const withHorizon = (scenario: JsonObject): JsonObject =>
  isEndless(scenario) && scenario.model !== "equilibrium" ? { ...scenario, horizon: 1 } : scenario;

const spanOf = (scenario: JsonObject): string => plural(scenario.horizon as number, timeUnit(scenario));

export function totalsChart({ curve }: Totals): ChartSpec {
  const series = DISTRIBUTIONS.map(([key, name], style): Series => {
    const data = curve.flatMap((point) => (point[key] ? [{ x: point.amount, y: point[key] }] : []));
    return { name, kind: "line", style, aside: style > 0, compared: style === 0, data };
  }).filter(({ data }) => data.length > 0);
  const [x, y] = [{ label: "Amount x" }, { label: "P(S > x)", log: true }];
  const notes = series
    .filter(({ data }) => data.length < curve.length)
    .map(({ name }) => `${name}: the line stops where it is 0.`);
  return { id: "totals", title: "The tail of the total S", x, y, series, notes };
}

function momentsInWords(totals: Totals, scenario: JsonObject): Block {
  const moment = (value: number | null, error: number | null, lacking: string) => {
    if (value === null) return { strong: lacking };
    const rough = totals.method === "crude" && (error ?? 0) > ROUGH_SHARE * Math.abs(value);
    return { strong: `${supported(value, error ?? 0)}${rough ? ` ± ${short(error ?? 0, 1)}` : ""}` };
  };
  const isLoss = scenario.model === "discrete" && valueAt(scenario, "loss.law") !== "compound";
  const what = isLoss ? "net losses" : `claims${scenario.reinsurance ? ", net of reinsurance," : ""}`;
  const finding = [
    `The total ${what} of ${spanOf(scenario)}, not discounted: mean `,
    moment(totals.mean, totals.meanError, "infinite"),
    ", standard deviation ",
    moment(totals.sd, totals.sdError, "infinite"),
    ", skewness ",
    moment(totals.skewness, totals.skewnessError, "undefined"),
    totals.method === "crude" ? ". The distribution is simulated." : ".",
  ];
  return { finding };
}

function quantileCell({ value, error, lower, upper, beyond }: Totals["quantiles"][number]): Cell {
  if (!beyond) return numberCell(value, supportedDigits(value, error, 6));
  const above = upper > USEFUL_RANGE * Math.abs(lower);
  return above ? `at least ${short(lower, 3)}` : `between ${short(lower, 3)} and ${short(upper, 3)}`;
}

function quantileTable({ quantiles, mean, sd, meanError, sdError }: Totals): TableData {
  const digits = supportedDigits(Math.abs(mean ?? 0) + (sd ?? 0), (meanError ?? 0) + (sdError ?? 0), 6);
  const rows = quantiles.map((quantile) => [
    percent(quantile.level),
    quantileCell(quantile),
    numberCell(quantile.normal, digits),
    numberCell(quantile.gamma, digits),
  ]);
  return { caption: "Quantiles of the total", columns: ["Quantile", ...DISTRIBUTIONS.map(([, name]) => name)], rows };
}

function tailInWords(point: Totals["curve"][number]): Block {
  const chances = DISTRIBUTIONS.flatMap(([key, name]) => {
    const chance = point[key];
    if (typeof chance !== "number") return [];
    return [` ${name}: `, { strong: key === "probability" ? supported(chance, point.error, 4) : short(chance) }, "."];
  });
  return { finding: [`P(S > ${quoted(point.amount)}).`, ...chances] };
}

const amountOf = ({ settings: { amount } }: Context): number | undefined =>
  typeof amount === "number" ? amount : undefined;

/** The distribution of the total claims by the horizon, beside the approximations that courses teach. */
export const totals: View<Totals[]> = {
  title: "Total claims",
  controls: (context) => [
    {
      label: "P(S > x) for x =",
      name: "amount",
      value: amountOf(context),
      optional: true,
      set: (amount?: number) => ({ settings: { amount } }),
    },
  ],
  ask(context) {
    const scenario = withHorizon(atAnyCapital(context.answer.scenario));
    if (isEndless(scenario)) return [{ text: "The total claims need the distribution of the claims themselves." }];
    const [{ seed, maxSeconds }, amount] = [context.answer.options as Options, amountOf(context)];
    const lists = amount === undefined ? [undefined] : [undefined, [amount]];
    return {
      inputs: [scenario, seed, maxSeconds, amount],
      work: (signal) =>
        Promise.all(lists.map((amounts) => api.totals(asScenario(scenario), { seed, maxSeconds, signal, amounts }))),
    };
  },
  show([found, asked], { answer }) {
    const all = found as Totals;
    return [
      momentsInWords(all, withHorizon(answer.scenario)),
      ...(asked?.curve.map(tailInWords) ?? []),
      ...warningsOf(all.warnings),
      { chart: { ...totalsChart(all), title: `The tail of the total S of ${spanOf(withHorizon(answer.scenario))}` } },
      { table: quantileTable(all) },
    ];
  },
};
