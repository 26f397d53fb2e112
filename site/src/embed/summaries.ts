// What a view has to say in a picture that cannot run: a sentence, and perhaps a chart.
import { api } from "../api.ts";
import type { ChartSpec } from "../drawing/series.ts";
import { percent, plural, probability, short, significant, supportedDigits } from "../model/format.ts";
import { asScenario, isEndless, timeUnit, treatiesOf } from "../model/json.ts";
import { amountOf, eventName, symbolsIn } from "../model/sentences.ts";
import type { Share } from "../ruin.ts";
import { type Answer, atFirstCapital, chartOptions } from "../views/answer.ts";
import { capitalChart, gridOf } from "../views/capital.ts";
import { curveWork } from "../views/curve.ts";
import { drawnFormulas } from "../views/formula-series.ts";
import { retentionCharts } from "../views/retention-chart.ts";
import { pathsChart, ruinsOf } from "../views/ruins.ts";
import { momentsInWords, totalsChart, withHorizon } from "../views/totals-chart.ts";

export interface Summary {
  sentence?: string;
  chart?: ChartSpec;
}

type Summarise = (answer: Answer, signal: AbortSignal, target: number) => Promise<Summary>;

const RETENTION_SECONDS = 30;

const supported = (value: number, error: number): string => significant(value, supportedDigits(value, error, 5));

export async function curveOf(answer: Answer, signal: AbortSignal): Promise<ChartSpec> {
  return capitalChart(
    answer,
    drawnFormulas(answer.formulas),
    await curveWork(answer, gridOf(answer))(signal, () => {}),
  );
}

/** These views have only a chart. */
export const WORDLESS = ["capital", "paths"];

export const SUMMARIES: Record<string, Summarise> = {
  capital: async (answer, signal) => ({ chart: await curveOf(answer, signal) }),
  async table({ result: { points } }) {
    const others = points
      .slice(1)
      .map((point) => `${point.converged ? "" : "roughly "}${probability(point)} at ${short(point.capital, 7)}`);
    return others.length > 0 ? { sentence: `At other capitals: ${others.join("; ")}.` } : {};
  },
  async coefficient({ adjustment }) {
    const { coefficient, equation = "" } = adjustment ?? {};
    return coefficient ? { sentence: `R is the positive root of ${equation}. ${symbolsIn(equation)}` } : {};
  },
  async target({ scenario, options }, signal, target) {
    const found = await api.solve(asScenario(scenario), { ...options, target, signal });
    const capital = amountOf(found, supportedDigits(found.value, found.upper - found.value, 5));
    return { sentence: `${eventName(scenario)} falls to ${percent(target)} with a capital of ${capital}.` };
  },
  paths: async (answer, signal) => ({ chart: pathsChart(await ruinsOf(answer, signal), answer.scenario) }),
  async totals(answer, signal) {
    const scenario = withHorizon(atFirstCapital(answer.scenario));
    if (isEndless(scenario)) return {};
    const totals = await api.totals(asScenario(scenario), { signal });
    const [mean, sd] = momentsInWords(totals);
    const span = plural(Number(scenario.horizon), timeUnit(scenario));
    return { sentence: `The total of ${span}: mean ${mean}, standard deviation ${sd}.`, chart: totalsChart(totals) };
  },
  async reinsurance({ scenario, options }, signal) {
    const [treaty] = treatiesOf(scenario);
    if (!treaty) return {};
    const curve = await api.retention(asScenario(scenario), chartOptions(options, signal, RETENTION_SECONDS));
    const [chart] = retentionCharts({ curve, objective: "probability", share: treaty.type === "quota-share" });
    return { sentence: `The best retention is ${supported(curve.best.retention, curve.bestError)}.`, chart };
  },
  async causes({ scenario, options }, signal) {
    const [point] = (await api.causes(asScenario(atFirstCapital(scenario)), { ...options, signal })).points;
    const share = ({ probability, error }: Share): string => supported(probability, 2 * error);
    return point
      ? { sentence: `By a claim: ${share(point.byClaim)}. By oscillation: ${share(point.byOscillation)}.` }
      : {};
  },
};
