import { html, type TemplateResult } from "lit";
import { probability, short } from "../model/format.ts";
import { afterProbability, answerSentence, comparisonSentence, eventName, leadingFormula } from "../model/sentences.ts";
import type { Point } from "../ruin.ts";
import { when } from "../ui/part.ts";
import type { Answer } from "../views/view.ts";

const firstOf = (answer: Answer): Point => answer.result.points[0] as Point;

export function spoken(answer: Answer): string {
  const point = firstOf(answer);
  return `${answerSentence(answer.scenario, point)} ${comparisonSentence(leadingFormula(answer.formulas), point)}`;
}

export function headline(answer: Answer, pinned?: Answer): TemplateResult {
  const point = firstOf(answer);
  const rough = !point.converged && (answer.finished || point.upper - point.lower >= 1);
  const before = pinned && pinned !== answer && firstOf(pinned);
  return html`<p class="lead">With a capital of ${short(point.capital, 7)}</p>
    <p class="headline">${eventName(answer.scenario)}: <b>${rough && point.probability > 0 ? "roughly " : ""}${probability(point, 3)}</b>${rough ? "." : afterProbability(point)}
      <span class="comparison">${comparisonSentence(leadingFormula(answer.formulas), point)}</span></p>
    ${when(before, () => html`<p class="help">Pinned, with a capital of ${short((before as Point).capital, 7)}. ${answerSentence((pinned as Answer).scenario, before as Point)}</p>`)}`;
}
