import { html, noChange, nothing, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import { keyed } from "lit/directives/keyed.js";
import { type Edit, typedInputs } from "../document/edits.ts";
import { mayEdit, namesIn, noSuchField, targetOf, viewsOf } from "../document/embedding.ts";
import type { Inputs, Stored } from "../document/stored.ts";
import type { ChartSpec } from "../drawing/series.ts";
import { hasClaimsOf, type Source } from "../fitting/source.ts";
import { isField } from "../model/catalogue.ts";
import type { Grid } from "../model/grids.ts";
import { capitalsOf, type JsonObject } from "../model/json.ts";
import { type Answer, provenanceOf } from "../results/answer.ts";
import type { Drag } from "../ui/chart.ts";
import { Follower } from "../ui/follower.ts";
import { afterPaint } from "../ui/paint.ts";
import { inputs, select, when } from "../ui/part.ts";
import { table } from "../ui/table.ts";
import { EXPLORATIONS } from "../views/all.ts";
import { capital, gridFor } from "../views/capital.ts";
import type { Context, View } from "../views/view.ts";
import { Answering } from "./answering.ts";
import { bar } from "./bar.ts";
import { Holding } from "./holding.ts";
import { overview } from "./overview.ts";
import { type Motion, panel } from "./panel.ts";
import { Pinning } from "./pinning.ts";
import { resultsTable } from "./results.ts";
import { theorems } from "./theorems.ts";
import "../form/form.ts";

const NO_SETTINGS: JsonObject = {};

/** Lays out the document's form, its answer and the views of that. It sends "settled" once it has something to show. */
export class Workbench extends Follower {
  static override properties = { ...inputs("source", "featured", "sketch"), whole: { type: Boolean } };
  declare source?: Source;
  /** The view that a lesson is about, which comes before the other results on a narrow screen. */
  declare featured?: string;
  /** This is the page's own calculator, with every view. */
  declare whole: boolean;
  /** The chart against capital, which a phone shows small beside the answer. */
  declare sketch?: ChartSpec | null;
  #answering = new Answering(this);
  #pinning = new Pinning(this);
  #holding = new Holding(this);
  #context?: Context;
  #madeFrom: unknown[] = [];
  #first?: JsonObject;
  /** The first answer is shown alone for a frame, since its charts and tables take many times as long to build. */
  #headlineShown = false;

  protected followed(stored: Stored): unknown[] {
    return [stored];
  }

  #shows(name: string): boolean {
    return this.whole || viewsOf(this.stored).includes(name);
  }

  #editableIn({ editable }: Stored, scenario: JsonObject): string[] | undefined {
    return editable === undefined ? undefined : namesIn(editable).filter((path) => isField(scenario, path));
  }

  protected override willUpdate(): void {
    this.#first ??= this.stored.scenario;
    this.#answering.update();
    this.#pinning.update();
    const [{ answer, sliding }, { stored }] = [this.#answering, this];
    const isFramed = sliding || this.#holding.held;
    const madeFrom = [answer, stored.settings, stored.target, this.source, isFramed];
    if (!answer || madeFrom.every((each, i) => each === this.#madeFrom[i])) return;
    const editable = this.#editableIn(stored, answer.scenario);
    this.#madeFrom = madeFrom;
    this.#context = {
      answer,
      settings: stored.settings ?? NO_SETTINGS,
      target: targetOf(stored, this.whole),
      framed: (isFramed && this.#frameFor(answer.scenario)) || capitalsOf(answer.scenario),
      source: this.source && hasClaimsOf(answer.scenario, this.source) ? this.source : undefined,
      mayEdit: (path) => mayEdit(path, editable),
    };
  }

  gridFor({ scenario }: Inputs): Grid | undefined {
    const capitals = capitalsOf(scenario);
    if (!this.#context || !capitals.every((capital) => capital >= 0)) return undefined;
    return gridFor({ ...this.#context, framed: this.#frameFor(scenario) ?? capitals }, "capital");
  }

  /** During a drag the chart keeps its capitals, unless one has left it. */
  #frameFor(scenario: JsonObject): number[] | undefined {
    const along = this.sketch?.series[0]?.data ?? [];
    const isInside = (capital: number): boolean => capital >= (along[0]?.x ?? 0) && capital <= (along.at(-1)?.x ?? 0);
    return capitalsOf(scenario).every(isInside) ? this.#context?.framed : undefined;
  }

  protected override async updated(): Promise<void> {
    const { error, running, withResult } = this.#answering;
    const drawn = this.#headlineShown && withResult && (!this.#shows("capital") || this.sketch !== undefined);
    if (drawn || error) this.emit<boolean>("settled", Boolean(drawn));
    if (this.#headlineShown || !(withResult || running.error || running.stopped)) return;
    await afterPaint();
    this.#headlineShown = true;
    this.requestUpdate();
  }

  get #motion(): Motion {
    const { sliding, isBehind, running, answer } = this.#answering;
    return { sliding, held: this.#holding.held, behind: isBehind, awaiting: running.busy && !answer?.result };
  }

  /** The views on offer, and the name of the open one. An embed offers its own, in their usual order. */
  #explorations({ answer, source }: Context): { choices: [string, string][]; open?: string } {
    const choices = Object.entries(EXPLORATIONS)
      .filter(([name, view]) => this.#shows(name) && (view.suits?.(answer.scenario, source) ?? true))
      .map(([name, { title }]): [string, string] => [name, title]);
    return { choices, open: (choices.find(([name]) => name === this.stored.view) ?? choices[0])?.[0] };
  }

  /** The ids of the key figures. The page leaves out those that its open view shows. */
  #figuresBeside({ settings }: Context, open?: View): string[] {
    if (!this.#shows("answer")) return [];
    const all = ["coefficient", "bound", "asymptote", ...(this.whole && this.#headlineShown ? ["capital"] : [])];
    return all.filter((id) => !this.whole || !open?.figures?.(settings).includes(id));
  }

  #results(context: Context): TemplateResult {
    const [{ choices, open }, { pins }, motion] = [this.#explorations(context), this.#pinning, this.#motion];
    const view = open === undefined ? undefined : EXPLORATIONS[open];
    const first = overview(
      context,
      this.#answering,
      this.#pinning.list(this.whole),
      this.#figuresBeside(context, view),
    );
    if (!this.#headlineShown) return html`${first}`;
    const { withTheory, withResult: tabled, answer } = this.#answering;
    const menu = when(choices.length > 1, () =>
      select("View", choices, open as string, (name) => this.store.change({ view: name })),
    );
    const classes = (name: string, shown?: Answer): string =>
      `result card ${name} ${this.featured === name ? "featured" : ""} ${motion.behind || shown?.curve || shown?.scenario !== answer?.scenario ? "stale" : ""}`;
    const sketch = ({ detail }: CustomEvent<ChartSpec | undefined>): void => {
      this.sketch = detail ?? null;
    };
    // The table and the formulas are mostly out of sight, so they skip the previews.
    const resting = (shown: Answer, draw: () => unknown): unknown => (shown.curve ? noChange : guard([shown], draw));
    return html`${first}
      ${when(this.#shows("capital"), () => html`<div class="contents" @drawn=${sketch}>${panel("capital", capital as View, context, pins, motion)}</div>`)}
      ${when(view, () => panel(`explorer ${this.featured === open ? "featured" : ""}`, view as View, context, pins, motion, menu === nothing ? undefined : menu))}
      ${when(tabled && this.#shows("table"), () => html`<div class=${classes("table", tabled)}>${resting(tabled as Answer, () => table(resultsTable(tabled as Answer), provenanceOf(tabled as Answer)))}</div>`)}
      ${when(withTheory && this.#shows("formulas"), () => html`<div class=${classes("formulas", withTheory)}>${resting(withTheory as Answer, () => theorems(withTheory as Answer))}</div>`)}`;
  }

  #dragged({ detail: { path, place, value } }: CustomEvent<Drag>): void {
    const values = [typedInputs(this.stored).scenario[path] ?? []].flat();
    if (values[place] !== value)
      this.#answering.edit({ path, value: values.toSpliced(place, 1, value), sliding: true });
  }

  #hold(): void {
    this.#holding.hold(() => this.#answering.rest());
  }

  #onSlider({ type, target }: Event): void {
    if ((target as HTMLInputElement).type !== "range") return;
    if (type === "pointerdown") this.#hold();
    else this.#answering.rest();
  }

  override render(): TemplateResult {
    const [{ stored }, { busy, error, answer }, context] = [this, this.#answering, this.#context];
    const { scenario, options } = typedInputs(stored);
    const editable = this.#editableIn(stored, scenario);
    // The author's slips. A field that the reader's choice of a distribution took away, or brought, is none.
    const notFound = namesIn(stored.editable ?? "").filter(
      (path) => ![scenario, this.#first ?? {}].some((each) => isField(each, path)),
    );
    const state = busy || (context && !this.#headlineShown) ? "busy" : this.#answering.isStale ? "stale" : "ready";
    const kind = `${this.whole ? "whole" : "embedded"} ${editable ? (editable.length > 0 ? "few" : "fixed") : "all"}`;
    const form = html`<ruin-form class="card" role="group" aria-label="Inputs" .scenario=${scenario} .options=${options ?? NO_SETTINGS}
      .accepted=${answer?.scenario} .description=${answer?.description} .error=${error} .editable=${editable}></ruin-form>`;
    return html`<div class="workbench ${kind}" data-state=${state} @edit=${({ detail }: CustomEvent<Edit>) => this.#answering.edit(detail)}
        @dragged=${this.#dragged} @grabbed=${this.#hold} @pointerdown=${this.#onSlider} @change=${this.#onSlider}>
      ${bar(this.#answering, { showsAnswer: this.#shows("answer"), ...(this.whole && { pinning: this.#pinning, sketch: this.sketch }) })}
      ${notFound.map((path) => html`<p class="help">editable: ${noSuchField(path)}</p>`)}
      <div class="columns">${editable?.length === 0 ? nothing : keyed(this.store.openings, form)}
        <div class="results">${context && this.#results(context)}</div></div></div>`;
  }
}

customElements.define("ruin-workbench", Workbench);
