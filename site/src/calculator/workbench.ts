import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import { hasClaimsOf, type Source } from "../claims/source.ts";
import type { ChartSpec } from "../drawing/series.ts";
import { sketchOf } from "../drawing/sketch.ts";
import { isField, namesIn, noSuchField, SOLVENCY_TARGET, VIEWS, viewsOf } from "../embed/settings.ts";
import { type Edit, fieldsIn } from "../form/field.ts";
import { mayEdit } from "../form/form.ts";
import type { Grid } from "../model/grids.ts";
import { type JsonObject, treatiesOf } from "../model/json.ts";
import { inWords } from "../model/messages.ts";
import { pool } from "../runtime.ts";
import type { Stored } from "../share/link.ts";
import { chart } from "../ui/chart.ts";
import { Job } from "../ui/job.ts";
import { afterPaint } from "../ui/paint.ts";
import { inputs, Part, tabs, warnings, when } from "../ui/part.ts";
import { type Answer, isSolved, provenanceOf, typicalOf } from "../views/answer.ts";
import { drawnFormulas } from "../views/formula-series.ts";
import { resultsTable } from "../views/results.ts";
import { theorems } from "../views/theorems.ts";
import { answerWork } from "./answering.ts";
import { Editing } from "./editing.ts";
import { figureTiles, headline, pinnedInWords, spoken, statement } from "./headline.ts";
import { MainChart } from "./main-chart.ts";
import { type Context, type Exploration, exploration, explorationsFor } from "./views.ts";

const COURSE_TARGET = 0.01;

const WITHOUT_WORKERS = {
  forbidden: "This page does not allow Web Workers",
  failing: "Ruin's Web Workers failed to start",
};

const capsClaims = (treaty: JsonObject): boolean => treaty.type === "excess-of-loss" && treaty.cover === undefined;

/** Lays out a scenario's form, its answer and the views of it. It sends "kept" when what a link holds has changed. */
export class Workbench extends Part {
  static override properties = {
    ...inputs("opened", "source", "pinned", "view", "target", "settings", "choices"),
    whole: { type: Boolean },
  };
  /** Setting it replaces the work. */
  declare opened: Stored;
  declare source?: Source;
  /** This is the page's own calculator, with every view. */
  declare whole: boolean;
  declare pinned?: Stored["pinned"];
  declare view?: string;
  declare target?: number;
  declare settings?: JsonObject;
  /** The formulas that the reader has switched on or off. */
  choices: Record<string, boolean> = {};
  #editing = new Editing(this);
  #chart = new MainChart(this);
  #pinnedAnswer = new Job<Answer>(this);
  #context?: Context;
  /** The view that a lesson or a link opened on, which comes before the other pictures. */
  #featured?: string;
  /** The first answer is shown alone for a frame, since its charts and tables take many times as long to build. */
  #headlineShown = false;

  get stored(): Stored {
    const { scenario, options } = this.#editing;
    return { scenario, options, view: this.view, pinned: this.pinned, target: this.target, settings: this.settings };
  }

  hasUnreadableField(): boolean {
    return fieldsIn(this.querySelector("ruin-form") ?? this).some((field) => field.unreadable);
  }

  accepted(): void {
    this.emit<Stored>("kept", this.stored);
  }

  gridWhileSliding(answer: Answer, scenario: JsonObject): Grid {
    return this.#chart.gridWhileSliding(answer, scenario);
  }

  override connectedCallback(): void {
    super.connectedCallback();
    if (this.hasUpdated) this.#editing.recompute();
  }

  get #shown(): string[] {
    return this.whole ? Object.keys(VIEWS) : viewsOf(this.opened);
  }

  get #editable(): string[] | undefined {
    const { editable } = this.opened;
    return editable === undefined
      ? undefined
      : namesIn(editable).filter((path) => isField(this.#editing.scenario, path));
  }

  /** The author's slips. A field that the reader's choice of a law took away, or brought, is none. */
  get #notFound(): string[] {
    const { editable = "", scenario } = this.opened;
    return namesIn(editable).filter((path) => !isField(scenario, path) && !isField(this.#editing.scenario, path));
  }

  #open({ scenario, options = {}, view, pinned, target, settings }: Stored): void {
    Object.assign(this.#editing, { scenario, options });
    Object.assign(this, { view, pinned, target, settings, choices: {} });
    this.#featured = view;
    for (const field of fieldsIn(this)) field.reset();
    this.#editing.recompute();
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has("opened")) this.#open(this.opened);
    const { pinned } = this;
    if (pinned) void this.#pinnedAnswer.start(pinned, answerWork(pinned.scenario, pinned.options ?? {}));
    else if (!this.#pinnedAnswer.stale) this.#pinnedAnswer.suspend();
    const answer = this.#editing.answer.value;
    this.#context = answer && this.#contextOf(answer);
    if (this.#context && this.#headlineShown && this.#shown.includes("capital"))
      this.#chart.update(this.#context.answer, this.#context.current, this.#context.drawn, this.#compared);
  }

  protected override async updated(): Promise<void> {
    const { job } = this.#chart;
    const drawn = this.#headlineShown && (!this.#shown.includes("capital") || job.value || job.error);
    if (drawn || this.#editing.answer.error) this.emit<boolean>("settled", Boolean(drawn));
    if (this.#headlineShown || !this.#context) return;
    await afterPaint();
    this.#headlineShown = true;
    this.requestUpdate();
  }

  get #compared(): Answer | undefined {
    return this.pinned && !this.#pinnedAnswer.stale ? this.#pinnedAnswer.value : undefined;
  }

  #keep(change: Pick<Stored, "view" | "pinned" | "target" | "settings">): void {
    Object.assign(this, change);
    const { error } = this.#editing.answer;
    if (!error && !this.#editing.unreadable) this.accepted();
  }

  #contextOf(answer: Answer): Context {
    const { laws } = answer.description;
    return {
      answer,
      // A solver leaves workers free while it adds digits, and simulation does not.
      current: (answer.finished || isSolved(answer)) && !this.#editing.answer.stale && !answer.curve,
      drawn: drawnFormulas(answer.formulas, this.choices),
      typical: typicalOf(answer.description),
      heavy:
        Boolean((laws.claims ?? laws.equilibrium ?? laws.loss)?.heavy) && !treatiesOf(answer.scenario).some(capsClaims),
      locked: this.opened.editable !== undefined,
      source: this.source && hasClaimsOf(answer.scenario, this.source) ? this.source : undefined,
      settings: this.settings ?? {},
      target: this.target ?? (this.whole ? COURSE_TARGET : SOLVENCY_TARGET),
    };
  }

  get #stale(): boolean {
    const { answer, sliding } = this.#editing;
    return answer.stale && (!sliding || Boolean(answer.error));
  }

  /** One view's content, if it is to be shown. */
  #result(view: string, content: (context: Context) => unknown, name = view): unknown {
    const context = this.#context;
    const ready = context && this.#shown.includes(view) && (this.#headlineShown || view === "answer");
    return when(
      ready,
      () => html`<div class="result ${name} ${this.#stale ? "stale" : ""}">${content(context as Context)}</div>`,
    );
  }

  /** What stays in sight while the inputs change. */
  #bar(): TemplateResult {
    const { answer: job, unreadable, sliding } = this.#editing;
    const { value, error, busy } = job;
    const { spec } = this.#chart;
    const pin = (): void =>
      this.#keep({ pinned: this.pinned ? undefined : value && { scenario: value.scenario, options: value.options } });
    return html`<div class="card bar">
      ${when(!value && !error, () => html`<p class="headline">Calculating…</p>`)}
      ${this.#result("answer", ({ answer }) => headline(answer))}
      ${when(this.whole && spec, () => html`${unsafeHTML(sketchOf(spec as ChartSpec, 150, 80).text)}`)}
      <div class="state">${unreadable ? html`<p class="problem">An input cannot be read.</p>` : when(!sliding || error, () => html`${job.status(job.stale ? 0 : value?.result.progress)}`)}
        ${when(value && job.stale && (unreadable || error), () => html`<p class="warning"><b>Stale:</b> the result shown is for the last valid inputs.</p>`)}</div>
      ${when(this.whole && value, () => html`<button class="pin" @click=${pin}>${this.pinned ? "Unpin" : "Pin to compare"}</button>`)}
      <p class="unseen" role="status">${value?.finished && !job.stale && !busy ? spoken(value) : ""}</p></div>`;
  }

  #overview({ answer, current, source, target }: Context): TemplateResult {
    const noWorkers = pool.withoutWorkers && WITHOUT_WORKERS[pool.withoutWorkers];
    const compared = this.#compared;
    const { error } = this.#pinnedAnswer;
    const capital = html`<ruin-target-view class="tile" brief .answer=${answer} .current=${current} .source=${source} .target=${target}></ruin-target-view>`;
    return html`<div class="card overview ${this.#stale ? "stale" : ""}">
      ${statement(
        answer,
        (path) => mayEdit(path, this.#editable),
        (edit) => this.#editing.edit(edit),
      )}
      ${when(compared, () => pinnedInWords(compared as Answer))}
      ${when(this.pinned && error, () => html`<p class="problem">The pinned scenario was not opened. ${error && inWords(error)}</p>`)}
      ${when(!this.#stale, () => html`${warnings(answer.result.warnings)}`)}
      ${when(noWorkers, () => html`<p class="warning">${noWorkers}, so Ruin computes in short slices on the page's own thread, which is slower.</p>`)}
      ${when(this.#shown.includes("answer"), () => html`<div class="tiles">${figureTiles(this.#withTheory(answer), this.#withTheory(answer).scenario !== answer.scenario)}${when(this.whole, () => capital)}</div>`)}</div>`;
  }

  #lastWithTheory?: Answer;

  /** A first rough probability may come before its formulas. Meanwhile the last figures hold their place. */
  #withTheory(answer: Answer): Answer {
    if (answer.finished || answer.formulas.length > 0) this.#lastWithTheory = answer;
    return this.#lastWithTheory ?? answer;
  }

  #curve({ answer }: Context): TemplateResult {
    const { spec, stale, job } = this.#chart;
    return html`<div class="card ${stale ? "stale" : ""}" aria-busy=${job.busy}>${spec && chart(spec, provenanceOf(answer))}${when(job.error, () => job.status())}</div>`;
  }

  #explorer(context: Context): unknown {
    const choices = explorationsFor(context.answer.scenario)
      .filter((name) => this.#shown.includes(name))
      .map((name): [Exploration, string] => [name, VIEWS[name]]);
    if (context.source) choices.push(["uncertainty", "Uncertainty"]);
    const usual = this.whole && context.answer.adjustment?.coefficient ? "coefficient" : undefined;
    const [chosen, title] = choices.find(([name]) => name === (this.view ?? usual)) ?? choices[0] ?? [];
    const featured = choices.some(([name]) => name === this.#featured);
    return when(
      chosen,
      () => html`<div class="card explorer ${featured ? "featured" : ""}">
      ${when(choices.length > 1, () => tabs("More views", choices, chosen as Exploration, (view) => this.#keep({ view })))}
      <div role=${choices.length > 1 ? "tabpanel" : "group"} aria-label=${title ?? ""}>${exploration(chosen as Exploration, context)}</div></div>`,
    );
  }

  override render(): TemplateResult {
    const { scenario, options, description, answer: job, sliding } = this.#editing;
    const context = this.#context;
    const editable = this.#editable;
    const draw = (id: string, on: boolean): void => {
      this.choices = { ...this.choices, [id]: on };
    };
    const state = job.busy || sliding || (context && !this.#headlineShown) ? "busy" : job.stale ? "stale" : "ready";
    const kind = `${this.whole ? "whole" : "embedded"} ${editable ? (editable.length > 0 ? "few" : "fixed") : "all"}`;
    const form = html`<ruin-form class="card" role="group" aria-label="Inputs" .scenario=${scenario} .options=${options}
      .description=${description} .error=${job.error} .editable=${editable}></ruin-form>`;
    return html`<div class="workbench ${kind}" data-state=${state} @edit=${(event: CustomEvent<Edit>) => this.#editing.edit(event.detail)}
        @settings=${(event: CustomEvent<JsonObject>) => this.#keep({ settings: event.detail })}
        @target=${(event: CustomEvent<number>) => this.#keep({ target: event.detail })}>
      ${this.#bar()}
      ${this.#notFound.map((path) => html`<p class="help">editable: ${noSuchField(path)}</p>`)}
      <div class="columns">${editable?.length === 0 ? nothing : keyed(this.opened, form)}
        <div class="results">${context && this.#overview(context)}
          ${this.#result("capital", (context) => this.#curve(context))}
          ${when(this.whole, () => html`${this.#result("paths", ({ answer, current }) => html`<ruin-paths-view class="card" brief .answer=${answer} .current=${current}></ruin-paths-view>`)}`)}
          ${this.#result("table", ({ answer }) => html`<div class="card">${resultsTable(answer)}</div>`)}
          ${context && this.#headlineShown ? this.#explorer(context) : nothing}
          ${this.#result("formulas", ({ answer, drawn }) => html`<div class="card">${theorems(this.#withTheory(answer), drawn, draw)}</div>`, this.#featured === "formulas" ? "formulas featured" : "formulas")}
        </div></div></div>`;
  }
}

customElements.define("ruin-workbench", Workbench);
