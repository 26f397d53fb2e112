// The picture that stands for a calculator where none can run.
import { targetOf, viewsOf } from "../document/embedding.ts";
import { pinsOf, type Stored } from "../document/stored.ts";
import { withChosenAxes } from "../drawing/axes.ts";
import type { Figure } from "../drawing/figure.ts";
import type { ChartSpec } from "../drawing/series.ts";
import { probability, quoted } from "../model/format.ts";
import { capitalsOf } from "../model/json.ts";
import { inWords } from "../model/messages.ts";
import { questionOn, wholeAnswer } from "../model/sentences.ts";
import { inOneText, statementOf } from "../model/statement.ts";
import { type Answer, pointsOf, provenanceOf } from "../results/answer.ts";
import { answerOf } from "../results/answering.ts";
import { keyFigures } from "../results/figures.ts";
import type { Point } from "../ruin.ts";
import { viewNamed } from "../views/all.ts";
import { capital } from "../views/capital.ts";
import { MOST_PINS, type Pin, pinInWords, pinName, pinsQuestion, withPins } from "../views/pins.ts";
import { type Block, type Context, chartsIn, plainText, type View } from "../views/view.ts";

/** A view that has no answer, such as a target that no capital reaches, says why, as it does in the calculator. */
async function blocksOf(view: View, context: Context, pins: Pin[], signal: AbortSignal): Promise<Block[]> {
  const question = view.ask(context);
  if (Array.isArray(question)) return question;
  try {
    const value = await question.work(signal, () => {});
    const blocks = view.show(value, context);
    const compared = chartsIn(blocks).length > 0 ? pins : [];
    return withPins(blocks, await pinsQuestion(view, context, value, compared).work(signal, () => {}));
  } catch (error) {
    signal.throwIfAborted();
    return [{ finding: inWords(error as Error) }];
  }
}

const sentencesIn = (blocks: Block[]): string[] =>
  blocks.flatMap((block) =>
    "finding" in block ? plainText(block.finding) : "equation" in block ? `${block.equation}.` : [],
  );

/** The views' sentences, and the first of their charts. That against capital serves where they have none. */
export async function pictureOf(
  answer: Answer,
  stored: Stored,
  signal: AbortSignal,
): Promise<{ chart?: ChartSpec; sentences: string[] }> {
  const { settings = {} } = stored;
  const context = {
    answer,
    settings,
    target: targetOf(stored, false),
    framed: capitalsOf(answer.scenario),
    mayEdit: () => false,
  };
  const pins = await Promise.all(
    pinsOf(stored)
      .slice(0, MOST_PINS)
      .map((pin) => answerOf(pin, signal).catch(inWords)),
  );
  const blocks: Block[] = [];
  for (const view of viewsOf(stored).flatMap((name) => viewNamed(name) ?? []))
    blocks.push(...(await blocksOf(view, context, chartsIn(blocks).length > 0 ? [] : pins, signal)));
  if (chartsIn(blocks).length === 0) blocks.push(...(await blocksOf(capital as View, context, pins, signal)));
  const [chart] = chartsIn(blocks);
  const sentences = [...sentencesIn(blocks), ...pins.map((pin, place) => `${pinName(place)}. ${pinInWords(pin)}`)];
  return { chart: chart && withChosenAxes(chart, settings), sentences };
}

function otherCapitals(answer: Answer): string[] {
  const others = pointsOf(answer)
    .slice(1)
    .map((point) => `${point.converged ? "" : "roughly "}${probability(point)} at ${quoted(point.capital)}`);
  return others.length > 0 ? [`At other capitals: ${others.join("; ")}.`] : [];
}

const NO_CHART = { id: "", x: { label: "" }, y: { label: "" }, series: [] };

/** An exercise's picture holds only its question. */
export async function stillOf(stored: Stored, signal: AbortSignal, report?: (answer: Answer) => void): Promise<Figure> {
  const answer = await answerOf(stored, signal, report);
  const { scenario, options, description, result, theory } = answer;
  const [model, provenance] = [inOneText(statementOf(scenario, options, description)), provenanceOf(answer)];
  if (stored.reveal) return { spec: { ...NO_CHART, title: questionOn(scenario) }, captions: [model], provenance };
  const figures = keyFigures(answer).map(({ label, value }) => `${label}: ${value}.`);
  const { chart = NO_CHART, sentences } = await pictureOf(answer, stored, signal);
  const table = viewsOf(stored).includes("table") ? otherCapitals(answer) : [];
  const captions = [[model, ...figures, ...table, ...sentences].join(" "), ...result.warnings, ...theory.warnings];
  return { spec: { ...chart, title: wholeAnswer(scenario, result.points[0] as Point) }, captions, provenance };
}
