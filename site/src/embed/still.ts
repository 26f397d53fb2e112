// The picture that stands for a calculator where none can run.
import { answerWork } from "../calculator/answering.ts";
import { keyFigures } from "../calculator/figures.ts";
import type { Figure } from "../drawing/figure.ts";
import type { ChartSpec } from "../drawing/series.ts";
import { questionOn, wholeAnswer } from "../model/sentences.ts";
import { inOneText, statementOf } from "../model/statement.ts";
import type { Point } from "../ruin.ts";
import type { Stored } from "../share/link.ts";
import { type Answer, provenanceOf } from "../views/answer.ts";
import { capitalChart, gridOf } from "../views/capital.ts";
import { curveWork } from "../views/curve.ts";
import { drawnByDefault } from "../views/formula-series.ts";
import { SOLVENCY_TARGET, viewsOf } from "./settings.ts";
import { SUMMARIES, type Summary } from "./summaries.ts";

async function curveOf(answer: Answer, signal: AbortSignal): Promise<ChartSpec> {
  const { formulas } = answer;
  const drawn = formulas.filter((formula) => drawnByDefault(formula, formulas)).map(({ id }) => id);
  return capitalChart(answer, drawn, await curveWork(answer, gridOf(answer))(signal, () => {}));
}

/** The views' sentences, and the first of their charts. That against capital serves where they have none. */
export async function pictureOf(
  answer: Answer,
  views: string[],
  signal: AbortSignal,
  target = SOLVENCY_TARGET,
): Promise<{ chart: ChartSpec; sentences: string[] }> {
  const summaries: Summary[] = [];
  for (const view of views) {
    if (view === "capital") summaries.push({ chart: await curveOf(answer, signal) });
    const summary = await SUMMARIES[view]?.(answer, signal, target).catch((error: Error) => ({
      sentence: error.message,
    }));
    if (summary) summaries.push(summary);
  }
  return {
    chart: summaries.find(({ chart }) => chart)?.chart ?? (await curveOf(answer, signal)),
    sentences: summaries.flatMap(({ sentence }) => sentence ?? []),
  };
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
  const { chart, sentences } = await pictureOf(answer, viewsOf(stored), signal, stored.target);
  const captions = [[model, ...figures, ...sentences].join(" "), ...answer.result.warnings];
  return { spec: { ...chart, title }, captions, provenance };
}
