import { html, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { mathematics } from "../form/facts.ts";
import { catalogue } from "../model/catalogue.ts";
import { short, significant } from "../model/format.ts";
import { hasValues, leadingFormula } from "../model/sentences.ts";
import type { Formula } from "../ruin.ts";
import { when } from "../ui/part.ts";
import { inputCell, numberCell, table } from "../ui/table.ts";
import { explained } from "../ui/term.ts";
import { type Answer, provenanceOf } from "./answer.ts";

const VERDICTS = {
  true: { mark: "✓", word: "Holds", style: "yes" },
  false: { mark: "✗", word: "Fails", style: "no" },
  null: { mark: "?", word: "Not known", style: "open" },
};

function condition({ text, holds }: Formula["conditions"][number]): TemplateResult {
  const { mark, word, style } = VERDICTS[`${holds}`];
  return html`<li><span class="verdict ${style}" role="img" aria-label=${word} title=${word}>${mark}</span><span>${explained(text)}</span></li>`;
}

/** An approximation has no theorem. Its conditions are those under which it is exact. */
function standingOf({ kind, applies, conditions }: Formula): [style: string, verdict: string] {
  if (kind === "approximation") return applies ? ["yes", "Exact for this model"] : ["open", "Approximation only"];
  if (applies) return ["yes", "Theorem applies"];
  return conditions.some(({ holds }) => holds === false) ? ["no", "Does not apply"] : ["open", "Not known to apply"];
}

function inMathematics({ id, name, kind }: Formula): TemplateResult {
  const { model, claim, symbols } = catalogue.formulas[id] ?? {};
  return html`<div class="scroller" tabindex="0" role="group" aria-label="Formula: ${name}">
      <p class="help">${kind === "approximation" ? "Its model:" : "The theorem's model:"}</p>${mathematics(model)}
      <p class="help">${kind === "asymptote" ? "What it says, as the capital grows:" : "What it says:"}</p>${mathematics(claim)}</div>
    <p class="help">${symbols}</p>`;
}

function checklist(
  formula: Formula,
  answer: Answer,
  drawn: string[],
  draw: (id: string, on: boolean) => void,
): TemplateResult {
  const capitals = answer.result.points.map((point) => point.capital);
  const perCapital = formula.quantities.filter(
    ({ values }) => values.length === capitals.length && capitals.length > 1,
  );
  const constants = formula.quantities.filter((quantity) => !perCapital.includes(quantity));
  const first = formula.values[0] ?? null;
  const [style, verdict] = standingOf(formula);
  const columns = [
    "Capital",
    "Value",
    ...(formula.errors ? ["Standard error"] : []),
    ...perCapital.map(({ name }) => name),
  ];
  const rows = capitals.map((capital, i) => [
    inputCell(capital),
    numberCell(formula.values[i], formula.errors ? 3 : 5),
    ...(formula.errors ? [numberCell(formula.errors[i], 1)] : []),
    ...perCapital.map(({ values }) => numberCell(values[i])),
  ]);
  return html`<details class="theorem" data-formula=${formula.id} ?open=${formula === leadingFormula(answer.formulas)}>
    <summary><span class="name">${formula.name}</span>
      <span class="value">${first === null ? "undefined" : significant(first, 4)}</span>
      <span class="badge ${style}">${verdict}</span></summary>
    <div class="body">
      <div><ul class="conditions">${formula.conditions.map(condition)}</ul>
        <p class="help">${formula.source}.</p>${formula.notes.map((note) => html`<p class="help">${explained(note)}</p>`)}</div>
      <div>${inMathematics(formula)}
        ${when(constants.length, () => html`<p class="help">${explained(constants.map(({ name, values: [value] }) => `${name} = ${typeof value === "number" ? short(value, 6) : "none"}`).join("; "))}</p>`)}
        ${when(
          hasValues(formula),
          () => html`${table({ caption: formula.name, columns, rows }, provenanceOf(answer))}
            <label class="check"><input type="checkbox" .checked=${drawn.includes(formula.id)}
              @change=${(event: Event) => draw(formula.id, (event.target as HTMLInputElement).checked)}>Draw it in the charts</label>`,
        )}</div>
    </div></details>`;
}

/** Each formula with its hypotheses. Those that neither apply nor lead are folded away. */
export function theorems(answer: Answer, drawn: string[], draw: (id: string, on: boolean) => void): TemplateResult {
  const leading = leadingFormula(answer.formulas);
  const main = answer.formulas.filter((formula) => formula === leading || formula.applies);
  const others = answer.formulas.filter((formula) => !main.includes(formula));
  const list = (formulas: Formula[]): unknown =>
    repeat(
      formulas,
      ({ id }) => id,
      (formula) => checklist(formula, answer, drawn, draw),
    );
  return html`<h2>Formulas, and whether their theorems apply</h2>${list(main)}
    ${when(others.length, () => html`<details ?open=${main.length === 0}><summary>${others.length} ${others.length === 1 ? "formula" : "formulas"} with no theorem for this model</summary>${list(others)}</details>`)}`;
}
