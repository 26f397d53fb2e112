import { html, type TemplateResult } from "lit";
import type { Edit } from "../document/edits.ts";
import { probability, quoted } from "../model/format.ts";
import { afterProbability, answerSentence, eventName } from "../model/sentences.ts";
import { type Extra, statementOf } from "../model/statement.ts";
import { type Answer, type Model, pointsOf } from "../results/answer.ts";
import type { Point } from "../ruin.ts";
import { when } from "../ui/part.ts";

const firstOf = (answer: Answer): Point => pointsOf(answer)[0] as Point;

export const spoken = (answer: Answer): string => answerSentence(answer.scenario, firstOf(answer));

export function headline(answer: Answer, stopped: boolean): TemplateResult {
  const point = firstOf(answer);
  const rough = !point.converged && (answer.finished || stopped || point.upper - point.lower >= 1);
  return html`<p class="lead">With a capital of ${quoted(point.capital)}</p>
    <p class="headline">${eventName(answer.scenario)}: <b>${rough && point.probability > 0 ? "roughly " : ""}${probability(point)}</b>${rough ? "." : afterProbability(point)}</p>`;
}

/** The whole model in words. What the reader may change can be removed here. */
export function statement(
  answer: Model,
  mayEdit: (path: string) => boolean = () => false,
  edit?: (edit: Edit) => void,
): TemplateResult {
  const { sentence, extras } = statementOf(answer.scenario, answer.options, answer.description);
  const chip = ({ text, path, value }: Extra): TemplateResult =>
    html` <span class="extra">${text}${when(mayEdit(path), () => html`<button aria-label="Remove ${text}" title="Remove" @click=${() => edit?.({ path, value })}>✕</button>`)}</span>`;
  const plain =
    answer.scenario.model === "continuous" && mayEdit("interest")
      ? "There is no interest, dependence or reinsurance."
      : "";
  return html`<p class="statement">${sentence} ${extras.length > 0 ? html`Also:${extras.map(chip)}` : plain}</p>`;
}
