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
import { SOLVENCY_TARGET, viewsOf } from "./settings.ts";
import { curveOf, SUMMARIES, type Summary, WORDLESS } from "./summaries.ts";

/** The views' sentences, and the first of their charts. That against capital serves where they have none. */
export async function pictureOf(
  answer: Answer,
  views: string[],
  signal: AbortSignal,
  target = SOLVENCY_TARGET,
): Promise<{ chart: ChartSpec; sentences: string[] }> {
  // A view that has no answer, such as a target that no capital reaches, says why, as it does in the calculator.
  const refusal = ({ message }: Error): Summary => {
    signal.throwIfAborted();
    return { sentence: message };
  };
  let chart: ChartSpec | undefined;
  const sentences: string[] = [];
  for (const view of views) {
    if (chart && WORDLESS.includes(view)) continue;
    const summary = await SUMMARIES[view]?.(answer, signal, target).catch(refusal);
    chart ??= summary?.chart;
    if (summary?.sentence) sentences.push(summary.sentence);
  }
  return { chart: chart ?? (await curveOf(answer, signal)), sentences };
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
