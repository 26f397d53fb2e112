// A view's blocks and controls, as the page shows them.
import { html, type TemplateResult } from "lit";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import { type Edit, OUTSIDE_FORM, withSettings } from "../document/edits.ts";
import type { Store } from "../document/store.ts";
import { typeset } from "../drawing/equation.ts";
import type { RuinError } from "../ruin.ts";
import { download } from "../share/files.ts";
import type { Provenance } from "../share/tables.ts";
import { chart } from "../ui/chart.ts";
import { problemWith, setting } from "../ui/field.ts";
import { select } from "../ui/part.ts";
import { table } from "../ui/table.ts";
import type { Action, Block, Control, Sentence } from "../views/view.ts";

export type Act = (action: Action) => void;

/** Carries out actions on the document. Edits go out as events, like the form's. */
export const actingOn =
  (host: Element & { store: Store }): Act =>
  ({ settings, target, edit, download: file }) => {
    const { store } = host;
    if (settings) store.change(withSettings(store.value, settings));
    if (target !== undefined) store.change({ target });
    if (edit) host.dispatchEvent(new CustomEvent<Edit>("edit", { detail: edit, bubbles: true }));
    if (file) download(file.name, file.content(), file.type);
  };

const words = (sentence: Sentence): unknown[] =>
  [sentence].flat().map((piece) => (typeof piece === "string" ? piece : html`<b>${piece.strong}</b>`));

export function controlOf(control: Control, act: Act, error?: RuinError): TemplateResult {
  if ("button" in control) return html`<button @click=${() => act(control.action)}>${control.button}</button>`;
  if ("choices" in control)
    return select(control.label, control.choices, control.value, (value) => act(control.set(value)));
  const named = { ...control, name: OUTSIDE_FORM.view + control.name, problem: problemWith(control.name, error) };
  return setting(named, (value) => act(control.set(value)));
}

export interface Surroundings {
  provenance: Provenance;
  act: Act;
  stale: boolean;
  held: boolean;
  /** Charts and tables then say so, in their exports too. */
  stopped: boolean;
}

export function blockOf(block: Block, { provenance, act, stale, held, stopped }: Surroundings): TemplateResult {
  const noted = <T extends { notes?: string[] }>(content: T): T =>
    stopped ? { ...content, notes: [...(content.notes ?? []), "This is a partial result."] } : content;
  if ("finding" in block) return html`<p class="finding">${words(block.finding)}</p>`;
  if ("text" in block) return html`<p>${words(block.text)}</p>`;
  if ("help" in block) return html`<p class="help">${block.help}</p>`;
  if ("warning" in block) return html`<p class="warning">${block.warning}</p>`;
  if ("equation" in block)
    return html`<div class="math scroller" tabindex="0" role="group" aria-label="Equation">${unsafeHTML(typeset(block.equation).text)}</div>`;
  if ("table" in block) return table(noted(block.table), provenance);
  if ("button" in block)
    return html`<p><button ?disabled=${stale} @click=${() => act(block.action)}>${block.button}</button></p>`;
  const { seed = provenance.seed } = block.chart;
  return chart(
    noted(block.chart),
    seed === provenance.seed ? provenance : { ...provenance, seed, options: { ...provenance.options, seed } },
    held,
  );
}
