// Pinned scenarios in a view's charts.
import type { ChartSpec, Series } from "../drawing/series.ts";
import { inWords } from "../model/messages.ts";
import { wholeAnswer } from "../model/sentences.ts";
import { inOneText, statementOf } from "../model/statement.ts";
import { type Answer, pointsOf } from "../results/answer.ts";
import type { Question } from "../results/work.ts";
import type { Point } from "../ruin.ts";
import { type Block, type Context, chartsIn, type View } from "./view.ts";

/** As many as have a colour of their own. */
export const MOST_PINS = 4;

/** A pinned scenario's answer, or why it has none. */
export type Pin = Answer | string;

/** A pin's charts in some view, or why it has none. */
export type PinnedCharts = ChartSpec[] | string;

export const pinName = (place: number): string => `Pin ${place + 1}`;

/** Asks the view about each pin, at the places of the scenario's own value. */
export function pinsQuestion<T>(view: View<T>, context: Context, beside: T, pins: Pin[]): Question<PinnedCharts[]> {
  const asked = pins.map((answer) => {
    if (typeof answer === "string") return { ofPin: context, question: [] };
    const ofPin = { ...context, answer, source: undefined };
    return { ofPin, question: view.suits?.(answer.scenario) === false ? [] : view.ask(ofPin, beside) };
  });
  return {
    inputs: [asked.map(({ question }) => (Array.isArray(question) ? null : question.inputs)), context.settings],
    work: (signal) =>
      Promise.all(
        asked.map(({ ofPin, question }) =>
          Array.isArray(question)
            ? []
            : question.work(signal, () => {}).then((value) => chartsIn(view.show(value, ofPin)), inWords),
        ),
      ),
  };
}

function overlaid(chart: ChartSpec, pinned: PinnedCharts[]): ChartSpec {
  const [series, notes] = [[...chart.series], [...(chart.notes ?? [])]];
  for (const [place, charts] of pinned.entries()) {
    const twin =
      typeof charts === "string" ? undefined : charts.find(({ id, x }) => id === chart.id && x.label === chart.x.label);
    const compared = twin?.series.filter((each) => each.compared) ?? [];
    const nameOf = ({ name }: Series): string =>
      compared.some((other) => other.name !== name) ? `${pinName(place)}: ${name}` : pinName(place);
    series.push(...compared.map((each) => ({ ...each, name: nameOf(each), pin: place, aside: true })));
    if (twin && twin.title !== chart.title) notes.push(`${pinName(place)}: ${twin.title}.`);
    if (compared.length === 0)
      notes.push(`${pinName(place)} is not drawn. ${typeof charts === "string" ? charts : "It has no such chart."}`);
  }
  return { ...chart, series, notes };
}

export const withPins = (blocks: Block[], pinned: PinnedCharts[]): Block[] =>
  blocks.map((block) => ("chart" in block && pinned.length > 0 ? { chart: overlaid(block.chart, pinned) } : block));

export function pinInWords(pin: Pin): string {
  if (typeof pin === "string") return `It was not opened. ${pin}`;
  const { scenario, options, description } = pin;
  return `${wholeAnswer(scenario, pointsOf(pin)[0] as Point)} ${inOneText(statementOf(scenario, options, description))}`;
}
