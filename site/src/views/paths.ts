import { call } from "../api.ts";
import type { ChartSpec, Series } from "../drawing/series.ts";
import { count, quoted, short, significant, supportedDigits } from "../model/format.ts";
import { type JsonObject, timeUnit } from "../model/json.ts";
import { atFirstCapital, type Model } from "../results/answer.ts";
import { chartOptions, patiently, type Question } from "../results/work.ts";
import type { Distribution, Options, Path, Ruins } from "../ruin.ts";
import { type Block, type Context, type Control, type View, warningsOf } from "./view.ts";

const RUINS_SECONDS = 4;

/** The call "paths" draws only a few ruins, so it is quick, and its distributions are rough. */
async function ruinsOf({ scenario, options }: Model, signal: AbortSignal, name: "paths" | "ruins"): Promise<Ruins> {
  const attempt = async (timed: Options): Promise<{ ruins: Ruins; ranOut: boolean }> => {
    const began = performance.now();
    const ruins = await call<Ruins>(name, atFirstCapital(scenario), { ...timed, signal } as Options<Ruins>);
    return { ruins, ranOut: ruins.ruined.length === 0 && performance.now() - began > 1000 * RUINS_SECONDS };
  };
  return (await patiently(chartOptions(options), RUINS_SECONDS, attempt, ({ ranOut }) => !ranOut)).ruins;
}

/** Where typical paths run this many times as high as ruined ones, they hide them. */
const DWARFING = 20;

const reach = (paths: Path[]): number => Math.max(...paths.map((path) => Math.max(...path.reserves.map(Math.abs))));

const areDwarfed = ({ typical, ruined }: Ruins): boolean =>
  ruined.length > 0 && reach(typical) > DWARFING * reach(ruined);

/** So many of a pin's paths are drawn beside the scenario's. */
const COMPARED_PATHS = 3;

/** Close up, it shows only the paths that end in ruin. */
export function pathsChart(
  { typical, ruined, capital, checks }: Ruins,
  scenario: JsonObject,
  closeUp = false,
): ChartSpec {
  const line =
    (name: string, isTypical: boolean) =>
    (path: Path, place: number): Series => ({
      name,
      style: isTypical ? 0 : 1,
      faint: isTypical,
      compared: place < COMPARED_PATHS && (isTypical || closeUp),
      kind: "path",
      data: path.times.map((x, i) => ({ x, y: path.reserves[i] })),
    });
  const shown = closeUp ? [] : typical;
  const ends = [...shown, ...ruined]
    .filter((path) => path.ruined)
    .map((path) => ({ x: path.times.at(-1) ?? 0, y: path.reserves.at(-1) }));
  const series: Series[] = [
    ...shown.map(line("Typical paths", true)),
    ...ruined.map(line("Paths given ruin, however rare", false)),
    { name: "Ruin", kind: "cross", style: 5, data: ends },
    { name: "", kind: "rule", style: 5, data: [{ x: 0, y: 0 }] },
  ];
  if (checks) series.push({ name: "Observation dates", kind: "upright", style: 2, data: checks.map((x) => ({ x })) });
  const title = closeUp ? "The paths that end in ruin, close up" : `The surplus, from a capital of ${quoted(capital)}`;
  const [x, y] = [{ label: `Time, in ${timeUnit(scenario)}s` }, { label: "Surplus" }];
  return { id: closeUp ? "ruined paths" : "paths", title, x, y, series, plays: true };
}

const drawsOf = ({ draws }: JsonObject): number => (Number.isSafeInteger(draws) ? Math.abs(draws as number) : 0);

const controls = ({ settings }: Context): Control[] => [
  { button: "New paths", action: { settings: { draws: drawsOf(settings) + 1 } } },
];

/** Each new draw takes the next seed. */
const seedOf = ({ answer, settings }: Context): number => Number(answer.options.seed ?? 1) + drawsOf(settings);

function question(context: Context, name: "paths" | "ruins"): Question<Ruins> | Block[] {
  const model = { ...context.answer, options: { ...context.answer.options, seed: seedOf(context) } };
  if (model.scenario.model === "equilibrium") return [{ text: "This model gives no claim sizes, so it has no paths." }];
  return {
    inputs: [atFirstCapital(model.scenario), chartOptions(model.options)],
    work: (signal) => ruinsOf(model, signal, name),
  };
}

export const samplePaths: View<Ruins> = {
  title: "Sample paths",
  follows: true,
  controls,
  ask: (context) => question(context, "paths"),
  show(ruins, context) {
    const notes = ruins.ruined.length === 0 ? ruins.warnings : [];
    return [
      { chart: { ...pathsChart(ruins, context.answer.scenario, areDwarfed(ruins)), notes, seed: seedOf(context) } },
    ];
  },
};

function meanInWords({ mean, meanError }: Distribution): string {
  if (mean === null) return "an infinite mean";
  if (meanError === null) return "a mean too erratic to estimate";
  return `a mean of ${significant(mean, supportedDigits(mean, 2 * meanError, 4))}`;
}

/** A distribution whose top quantile is more times its median than this gets a logarithmic axis. */
const WIDEST_LINEAR = 12;

const medianOf = ({ quantiles, levels }: Distribution): number =>
  quantiles[levels.findIndex((level) => level >= 0.5)] ?? 0;

function distributionChart(noun: string, label: string, distribution: Distribution): ChartSpec {
  const { quantiles, levels } = distribution;
  const median = medianOf(distribution);
  const data = quantiles.map((x, i) => ({ x, y: levels[i] }));
  return {
    id: noun,
    title: `The ${noun}, given ruin`,
    x: { label, log: median > 0 && (quantiles.at(-1) ?? 0) > WIDEST_LINEAR * median },
    y: { label: "Probability, given ruin" },
    series: [{ name: "Distribution function", kind: "line", style: 0, compared: true, data }],
  };
}

export const paths: View<Ruins> = {
  title: "Time and severity of ruin",
  controls,
  ask: (context) => question(context, "ruins"),
  show(ruins, context) {
    const [{ scenario }, { time, deficit }] = [context.answer, ruins];
    const charts = [pathsChart(ruins, scenario), ...(areDwarfed(ruins) ? [pathsChart(ruins, scenario, true)] : [])];
    const summary = (noun: string, distribution: Distribution): Block => ({
      finding: `Given ruin, the ${noun} has a median of ${short(medianOf(distribution), 2)} and ${meanInWords(distribution)}.`,
    });
    const words: Block[] = [];
    if (time && deficit) {
      charts.push(distributionChart("time of ruin", `Time, in ${timeUnit(scenario)}s`, time));
      charts.push(distributionChart("deficit", "Deficit", deficit));
      const help = `From importance sampling, with an effective sample size of ${count(Math.round(ruins.effectivePaths))}.`;
      words.push(summary("time of ruin", time), summary("deficit", deficit), { help });
    }
    return [
      ...charts.map((chart) => ({ chart: { ...chart, seed: seedOf(context) } })),
      ...words,
      ...warningsOf(ruins.warnings),
    ];
  },
};
