// The picture that stands for a calculator where none can run.
import { api } from "../api.ts";
import { answerWork } from "../calculator/answering.ts";
import { keyFigures } from "../calculator/figures.ts";
import type { Figure } from "../drawing/figure.ts";
import type { ChartSpec } from "../drawing/series.ts";
import { asScenario, isEndless } from "../model/json.ts";
import { questionOn, wholeAnswer } from "../model/sentences.ts";
import { inOneText, statementOf } from "../model/statement.ts";
import type { Point } from "../ruin.ts";
import type { Stored } from "../share/link.ts";
import { type Answer, provenanceOf } from "../views/answer.ts";
import { capitalChart, gridOf } from "../views/capital.ts";
import { curveWork } from "../views/curve.ts";
import { drawnByDefault } from "../views/formula-series.ts";
import { pathsChart, ruinsOf } from "../views/ruins.ts";
import { totalsChart } from "../views/totals-chart.ts";
import { viewsOf } from "./settings.ts";

/** The chart of the first of these views that has a simple one, or else the curve against capital. */
export async function chartOf(answer: Answer, views: string[], signal: AbortSignal): Promise<ChartSpec> {
  const { scenario, formulas } = answer;
  const view = views.find((name) => ["capital", "paths", "totals"].includes(name));
  if (view === "paths") return pathsChart(await ruinsOf(answer, signal), scenario);
  if (view === "totals" && !isEndless(scenario)) return totalsChart(await api.totals(asScenario(scenario), { signal }));
  const drawn = formulas.filter((formula) => drawnByDefault(formula, formulas)).map(({ id }) => id);
  return capitalChart(answer, drawn, await curveWork(answer, gridOf(answer))(signal, () => {}));
}

/** An exercise's picture holds only its question. */
export async function stillOf(
  stored: Stored,
  signal: AbortSignal,
  report: (answer: Answer) => void = () => {},
): Promise<Figure> {
  const { scenario, options = {} } = stored;
  const answer = await answerWork(scenario, options)(signal, report);
  const model = inOneText(statementOf(scenario, options, answer.description));
  const provenance = provenanceOf(answer);
  if (stored.reveal) {
    const none = { label: "" };
    return { spec: { title: questionOn(scenario), x: none, y: none, series: [] }, captions: [model], provenance };
  }
  const figures = keyFigures(answer).map(({ label, value }) => `${label}: ${value}.`);
  const title = wholeAnswer(scenario, answer.result.points[0] as Point);
  const spec = { ...(await chartOf(answer, viewsOf(stored), signal)), title };
  return { spec, captions: [[model, ...figures].join(" "), ...answer.result.warnings], provenance };
}
