import { html, type TemplateResult } from "lit";
import type { Edit } from "../form/field.ts";
import { probability, short } from "../model/format.ts";
import { afterProbability, answerSentence, eventName } from "../model/sentences.ts";
import { type Extra, inOneText, statementOf } from "../model/statement.ts";
import type { Point } from "../ruin.ts";
import { when } from "../ui/part.ts";
import { explained } from "../ui/term.ts";
import type { Answer } from "../views/answer.ts";
import { keyFigures } from "./figures.ts";

const firstOf = (answer: Answer): Point => answer.result.points[0] as Point;

export const spoken = (answer: Answer): string => answerSentence(answer.scenario, firstOf(answer));

export function headline(answer: Answer): TemplateResult {
  const point = firstOf(answer);
  const rough = !point.converged && (answer.finished || point.upper - point.lower >= 1);
  return html`<p class="lead">With a capital of ${short(point.capital, 7)}</p>
    <p class="headline">${eventName(answer.scenario)}: <b>${rough && point.probability > 0 ? "roughly " : ""}${probability(point)}</b>${rough ? "." : afterProbability(point)}</p>`;
}

/** The whole model in words. What the reader may change can be removed here. */
export function statement(
  answer: Pick<Answer, "scenario" | "options" | "description">,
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

export const pinnedInWords = (pinned: Answer): TemplateResult =>
  html`<p class="help pinned"><b>Pinned</b>, with a capital of ${short(firstOf(pinned).capital, 7)}. ${spoken(pinned)}
    ${inOneText(statementOf(pinned.scenario, pinned.options, pinned.description))}</p>`;

export const figureTiles = (answer: Answer, outdated: boolean): TemplateResult[] =>
  keyFigures(answer).map(
    ({ label, value, remark }) =>
      html`<div class="tile ${outdated ? "outdated" : ""}"><div class="label">${explained(label)}</div><b>${value}</b><div class="help">${remark}</div></div>`,
  );
