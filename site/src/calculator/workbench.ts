import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { api, call } from "../api.ts";
import { hasClaimsOf, type Source } from "../claims/source.ts";
import { type Edit, fieldsIn } from "../form/field.ts";
import { OPTIONS } from "../form/form.ts";
import type { Description } from "../model/catalogue.ts";
import { asScenario, type JsonObject, treatiesOf, withValue } from "../model/json.ts";
import type { Formula, Result } from "../ruin.ts";
import { pool } from "../runtime.ts";
import type { Stored } from "../share/link.ts";
import { Job } from "../ui/job.ts";
import { afterPaint } from "../ui/paint.ts";
import { inputs, Part, tabs, warnings, when } from "../ui/part.ts";
import { drawnByDefault } from "../views/capital.ts";
import { resultsTable } from "../views/results.ts";
import { theorems } from "../views/theorems.ts";
import { type Answer, isSolved } from "../views/view.ts";
import { headline, spoken } from "./headline.ts";
import { type Context, type Exploration, exploration, explorationsFor, VIEWS } from "./views.ts";

/** A lone edit is calculated at once. Edits closer together than this wait for the last. */
const SETTLE_MS = 60;
const DEFAULT_VIEWS = "answer capital table";

const WITHOUT_WORKERS = {
  forbidden: "This page does not allow Web Workers",
  failing: "Ruin's Web Workers failed to start",
};

const names = (list: string): string[] => list.split(/[\s,]+/).filter(Boolean);

const capsClaims = (treaty: JsonObject): boolean => treaty.type === "excess-of-loss" && treaty.cover === undefined;

/** A scenario being edited, with its answer and the views of it. */
export class Workbench extends Part {
  static override properties = {
    ...inputs("opened", "source", "pinned", "exploring", "choices"),
    whole: { type: Boolean },
  };
  /** Setting it replaces the work. */
  declare opened: Stored;
  declare source?: Source;
  /** This is the page's own calculator, with every view. */
  declare whole: boolean;
  declare pinned?: Answer;
  declare exploring?: Exploration;
  /** The formulas that the reader has switched on or off. */
  choices: Record<string, boolean> = {};
  #scenario: JsonObject = {};
  #options: JsonObject = {};
  #description?: Description;
  #answer = new Job<Answer>(this);
  #timer?: ReturnType<typeof setTimeout>;
  #lastEdit = 0;
  #unreadable = false;
  /** The first answer is shown alone for a frame, since its charts and tables take many times as long to build. */
  #headlineShown = false;

  get stored(): Stored {
    return { scenario: this.#scenario, options: this.#options };
  }

  showTarget(): void {
    this.exploring = "target";
    this.#targetFirst = true;
  }

  #targetFirst = false;

  override connectedCallback(): void {
    super.connectedCallback();
    if (this.hasUpdated) this.#recompute();
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (!changed.has("opened")) return;
    this.#scenario = this.opened.scenario;
    this.#options = this.opened.options ?? {};
    this.choices = {};
    this.#targetFirst = false;
    for (const field of fieldsIn(this)) field.reset();
    this.#recompute();
  }

  protected override async updated(): Promise<void> {
    if (this.#headlineShown || !this.#answer.value) return;
    await afterPaint();
    this.#headlineShown = true;
    this.requestUpdate();
  }

  #edit(event: CustomEvent<Edit>): void {
    const { path, value, unreadable } = event.detail;
    if (!unreadable && path.startsWith(`${OPTIONS}.`))
      this.#options = withValue(this.#options, path.slice(OPTIONS.length + 1), value);
    else if (!unreadable) this.#scenario = withValue(this.#scenario, path, value);
    this.#answer.suspend();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#recompute(), event.timeStamp - this.#lastEdit < SETTLE_MS ? SETTLE_MS : 0);
    this.#lastEdit = event.timeStamp;
  }

  #recompute(): void {
    clearTimeout(this.#timer);
    this.#unreadable = fieldsIn(this.querySelector("ruin-form") ?? this).some((field) => field.unreadable);
    this.requestUpdate();
    if (this.#unreadable) return;
    const scenario = this.#scenario;
    const options = this.#options;
    void this.#answer.start([scenario, options], async (signal, report) => {
      this.#description = await call<Description>("describe", scenario, { ...options, signal });
      this.emit<Stored>("accepted", { scenario, options });
      this.requestUpdate();
      let formulas: Formula[] = [];
      const answer = (result: Result, finished: boolean): Answer => ({ scenario, options, result, formulas, finished });
      const running = api.run(asScenario(scenario), {
        ...options,
        signal,
        onProgress: (partial) => report(answer(partial, false)),
      });
      const evaluating = api.asymptote(asScenario(scenario), { signal }).then(
        (all) => {
          formulas = all.formulas;
        },
        (error: Error) => `The formulas are missing. ${error.message}`,
      );
      const result = await running;
      const late = setTimeout(() => report(answer(result, false)), 150);
      const complaint = await evaluating.finally(() => clearTimeout(late));
      return answer(complaint ? { ...result, warnings: [...result.warnings, complaint] } : result, true);
    });
  }

  #context(answer: Answer): Context {
    const laws = this.#description?.laws;
    const law = laws?.claims ?? laws?.equilibrium ?? laws?.loss;
    const fitted = this.source && hasClaimsOf(answer.scenario, this.source);
    return {
      answer,
      // A solver leaves workers free while it adds digits, and simulation does not.
      current: (answer.finished || isSolved(answer)) && !this.#answer.stale,
      drawn: answer.formulas
        .filter((formula) => this.choices[formula.id] ?? drawnByDefault(formula, answer.formulas))
        .map(({ id }) => id),
      typical: Math.abs(law?.moments.mean ?? 0) || 1,
      heavy: Boolean(law?.heavy) && !treatiesOf(answer.scenario).some(capsClaims),
      locked: this.opened.editable !== undefined,
      source: fitted ? this.source : undefined,
    };
  }

  #status(): TemplateResult {
    const { value, stale, error, busy } = this.#answer;
    const noWorkers = pool.withoutWorkers && WITHOUT_WORKERS[pool.withoutWorkers];
    const blocked = this.#unreadable || error;
    return html`${when(this.#unreadable, () => html`<p class="problem">An input cannot be read.</p>`)}
      ${when(!this.#unreadable, () => this.#answer.status(stale ? 0 : value?.result.progress))}
      ${when(value && stale && blocked, () => html`<p class="warning"><b>Stale:</b> the result shown is for the last valid inputs.</p>`)}
      ${when(!stale, () => html`${warnings(value?.result.warnings)}`)}
      ${when(value && noWorkers, () => html`<p class="warning">${noWorkers}, so Ruin computes in short slices on the page's own thread, which is slower.</p>`)}
      <p class="unseen" role="status">${value?.finished && !stale && !busy ? spoken(value) : ""}</p>`;
  }

  #explorer(context: Context, shown: string[]): unknown {
    const choices = explorationsFor(context.answer.scenario)
      .filter((name) => shown.includes(name))
      .map((name): [Exploration, string] => [name, VIEWS[name]]);
    if (context.source) choices.push(["uncertainty", "Uncertainty"]);
    const [chosen, title] = choices.find(([name]) => name === this.exploring) ?? choices[0] ?? [];
    const choose = (name: Exploration): void => {
      this.exploring = name;
    };
    return when(
      chosen,
      () => html`<div class="card explorer ${this.#targetFirst ? "first" : ""}">
      ${when(choices.length > 1, () => tabs("More views", choices, chosen as Exploration, choose))}
      <div role=${choices.length > 1 ? "tabpanel" : "group"} aria-label=${title ?? ""}>${exploration(chosen as Exploration, context)}</div></div>`,
    );
  }

  override render(): TemplateResult {
    const { value: answer, stale, error, busy } = this.#answer;
    const shown = this.whole ? Object.keys(VIEWS) : names(this.opened.views ?? DEFAULT_VIEWS);
    const editable = this.opened.editable === undefined ? undefined : names(this.opened.editable);
    const context = answer && this.#context(answer);
    const results = (view: string, content: (context: Context) => unknown): unknown =>
      when(
        context && shown.includes(view) && (this.#headlineShown || view === "answer"),
        () => html`<div class="result ${view} ${stale ? "stale" : ""}">${content(context as Context)}</div>`,
      );
    const pin = (): void => {
      this.pinned = this.pinned ? undefined : answer;
    };
    const draw = (id: string, on: boolean): void => {
      this.choices = { ...this.choices, [id]: on };
    };
    const state = busy || (answer && !this.#headlineShown) ? "busy" : stale ? "stale" : "ready";
    return html`<div class="workbench ${editable?.length === 0 ? "fixed" : ""}" data-state=${state} @edit=${this.#edit}>
      <div class="card answer">
        ${when(this.whole && answer, () => html`<button class="pin" @click=${pin}>${this.pinned ? "Unpin" : "Pin to compare"}</button>`)}
        ${when(!answer && !error, () => html`<p class="headline">Calculating…</p>`)}
        ${results("answer", () => headline(answer as Answer, this.pinned))}${this.#status()}
        ${results("capital", ({ current, drawn, typical }) => html`<ruin-capital-view .answer=${answer} .current=${current} .drawn=${drawn} .typical=${typical} .pinned=${this.pinned}></ruin-capital-view>`)}
      </div>
      ${when(
        editable?.length !== 0,
        () => html`<ruin-form class="card" role="group" aria-label="Inputs" .scenario=${this.#scenario} .options=${this.#options}
        .description=${this.#description} .error=${error} .editable=${editable}></ruin-form>`,
      )}
      <div class="details">
        ${results("table", () => html`<div class="card">${resultsTable(answer as Answer)}</div>`)}
        ${results("formulas", ({ drawn }) => html`<div class="card">${theorems(answer as Answer, drawn, draw)}</div>`)}
        ${context && this.#headlineShown ? this.#explorer(context, shown) : nothing}
      </div></div>`;
  }
}

customElements.define("ruin-workbench", Workbench);
