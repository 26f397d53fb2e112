import { html, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { withSettings } from "../document/edits.ts";
import type { Stored } from "../document/stored.ts";
import { mathematics } from "../form/facts.ts";
import { catalogue } from "../model/catalogue.ts";
import { short, significant } from "../model/format.ts";
import { capitalsOf, isObject } from "../model/json.ts";
import { hasValues, leadingFormula } from "../model/sentences.ts";
import { type Answer, provenanceOf } from "../results/answer.ts";
import { isDrawn } from "../results/formula-series.ts";
import type { Formula } from "../ruin.ts";
import { inputCell, numberCell } from "../share/tables.ts";
import { Follower } from "../ui/follower.ts";
import { inputs, when } from "../ui/part.ts";
import { table } from "../ui/table.ts";
import { explained } from "../ui/term.ts";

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

function valuesOf(formula: Formula, answer: Answer): TemplateResult {
  const capitals = capitalsOf(answer.scenario);
  const perCapital = formula.quantities.filter(
    ({ values }) => values.length === capitals.length && capitals.length > 1,
  );
  const constants = formula.quantities
    .filter((quantity) => !perCapital.includes(quantity))
    .map(({ name, values: [value] }) => `${name} = ${typeof value === "number" ? short(value, 6) : "none"}`);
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
  return html`${when(constants.length, () => html`<p class="help">${explained(constants.join("; "))}</p>`)}
    ${when(hasValues(formula), () => table({ caption: formula.name, columns, rows }, provenanceOf(answer)))}`;
}

/** A formula with its hypotheses, which are built only while it is open. */
class Theorem extends Follower {
  static override properties = inputs("formula", "answer", "leads", "toggled");
  declare formula: Formula;
  declare answer: Answer;
  declare leads: boolean;
  declare toggled?: boolean;

  protected followed({ settings }: Stored): unknown[] {
    return [settings];
  }

  #body(): TemplateResult {
    const [{ formula, answer }, { settings = {} }] = [this, this.stored];
    const drawn = isDrawn(formula.id, answer.theory?.formulas ?? [], settings);
    const formulas = { ...(isObject(settings.formulas) ? settings.formulas : {}), [formula.id]: !drawn };
    const toggle = (): void => this.store.change(withSettings(this.stored, { formulas }));
    return html`<div class="body">
      <div><ul class="conditions">${formula.conditions.map(condition)}</ul>
        <p class="help">${formula.source}.</p>${formula.notes.map((note) => html`<p class="help">${explained(note)}</p>`)}</div>
      <div>${inMathematics(formula)}${valuesOf(formula, answer)}
        ${when(hasValues(formula), () => html`<label class="check"><input type="checkbox" .checked=${drawn} @change=${toggle}>Draw it in the charts</label>`)}</div></div>`;
  }

  override render(): TemplateResult {
    const [{ id, name, values }, open] = [this.formula, this.toggled ?? this.leads];
    const [[first = null], [style, verdict]] = [values, standingOf(this.formula)];
    const toggle = ({ target }: Event): void => {
      if ((target as HTMLDetailsElement).open !== open) this.toggled = !open;
    };
    return html`<details class="theorem" data-formula=${id} .open=${open} @toggle=${toggle}>
      <summary><span class="name">${name}</span>
        <span class="value">${first === null ? "undefined" : significant(first, 4)}</span>
        <span class="badge ${style}">${verdict}</span></summary>${when(open, () => this.#body())}</details>`;
  }
}

customElements.define("ruin-theorem", Theorem);

/** Each formula with its hypotheses. Those that neither apply nor lead are folded away. */
export function theorems(answer: Answer): TemplateResult {
  const all = answer.theory?.formulas ?? [];
  const leading = leadingFormula(all);
  const main = all.filter((formula) => formula === leading || formula.applies);
  const others = all.filter((formula) => !main.includes(formula));
  const list = (formulas: Formula[]): unknown =>
    repeat(
      formulas,
      ({ id }) => id,
      (formula) =>
        html`<ruin-theorem .formula=${formula} .answer=${answer} .leads=${formula === leading}></ruin-theorem>`,
    );
  return html`<h2>Formulas, and whether their theorems apply</h2>${list(main)}
    ${when(others.length, () => html`<details ?open=${main.length === 0}><summary>${others.length} ${others.length === 1 ? "formula" : "formulas"} with no theorem for this model</summary>${list(others)}</details>`)}`;
}
