import { html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { isUnreadable, OUTSIDE_FORM } from "../document/edits.ts";
import type { ClaimChoices, Stored, TypedForFit } from "../document/stored.ts";
import { adopted, restOf } from "../fitting/adopting.ts";
import { basisOf, fitInputs, fitsOf, premiumOf, sourceOf, UNFITTED, yearsOf } from "../fitting/deriving.ts";
import { diagnostics } from "../fitting/diagnostics.ts";
import { comparison, HOW_TO_READ, ranked, verdictOn } from "../fitting/fits.ts";
import { ratesOf, yearCharts } from "../fitting/history.ts";
import { meanPayment, OPENING_LOADING, type Source } from "../fitting/source.ts";
import { lawTitle } from "../model/catalogue.ts";
import { count, percent, quoted, short } from "../model/format.ts";
import { listed } from "../model/statement.ts";
import type { Imported } from "../reader/reader.ts";
import { WITHOUT_SCENARIO } from "../results/answer.ts";
import type { Fits, History } from "../ruin.ts";
import { chart } from "../ui/chart.ts";
import { problemWith, setting } from "../ui/field.ts";
import { Follower } from "../ui/follower.ts";
import { Job } from "../ui/job.ts";
import { inputs, select, warnings, when } from "../ui/part.ts";
import { table } from "../ui/table.ts";

const rounded = (value?: number): number | undefined => value && Number(value.toPrecision(6));

/** From claims to a rate and a distribution. Using a fit sends "fitted", with the changes to the document. */
class Modelling extends Follower {
  static override properties = inputs("imported", "source", "keepsRest");
  declare imported: Imported;
  /** That of the scenario's present claims. */
  declare source?: Source;
  declare keepsRest?: boolean;
  #fitting = new Job<Fits>(this);
  #adopting = new Job<void>(this);
  /** The names of the fields on show. */
  #fields: string[] = [];

  protected followed({ claims, fitted, unreadable, scenario }: Stored): unknown[] {
    return [claims, fitted, unreadable, restOf(scenario).join()];
  }

  get #choices(): ClaimChoices {
    return this.stored.claims ?? { file: "", name: "" };
  }

  #choose(change: Partial<ClaimChoices>): void {
    this.store.change({ claims: { ...this.#choices, ...change } });
  }

  protected override willUpdate(): void {
    const choices = this.#choices;
    this.#fields = [];
    this.#fitting.ask({ inputs: fitInputs(choices), work: (signal) => fitsOf(choices, signal) });
  }

  /** An empty field says that there is none, which is 0. The years and the rate stand in for each other. */
  #setting(label: string, key: TypedForFit, found?: number): TemplateResult {
    const [{ typed = {} }, name] = [this.#choices, OUTSIDE_FORM.fit + key];
    const rival = { years: "rate", rate: "years" }[key as string];
    const set = (value = 0): void => {
      const others = Object.entries(typed).filter(([other]) => other !== rival);
      this.#choose({ typed: { ...Object.fromEntries(others), [key]: value } });
    };
    this.#fields.push(name);
    const [value, problem] = [(typed[key] ?? found) || undefined, problemWith(key, this.#fitting.error)];
    return setting({ label, name, value, problem, optional: true }, set);
  }

  #byYear(fits: Fits, history: History): TemplateResult {
    const radios = [...ratesOf(fits)].map(
      ([
        basis,
        label,
      ]) => html`<label class="check"><input type="radio" name="claim-rate" .checked=${live(basis === basisOf(this.#choices, fits))}
        @change=${() => this.#choose({ basis })}>${label}</label>`,
    );
    return html`<div class="pair">${yearCharts(history, fits.rate).map((spec) => chart(spec, WITHOUT_SCENARIO))}</div>
      ${warnings(history.warnings)}
      <fieldset class="question"><legend>Which rate should the model have?</legend>${radios}</fieldset>`;
  }

  #frequency(fits?: Fits): TemplateResult {
    const years = yearsOf(this.#choices, this.imported);
    const { amounts, period } = this.imported.claims;
    const { history, restated } = fits ?? {};
    return html`<h2>How often claims come</h2>
      ${when(!period, () => html`<p class=${years ? "" : "warning"}>The file does not tell how long these claims were observed. Give the years, or the claims a year.</p>`)}
      <div class="controls">${this.#setting("Years observed", "years", rounded(years))}
        ${period ? this.#setting("Inflation a year", "inflation") : this.#setting("Claims a year", "rate", rounded(years && amounts.length / years))}</div>
      ${when(
        period,
        () => html`<p class="help">Inflation, such as 3%, restates old claims in the money of the last year.
        ${history?.sizeGrowth && history.sizeGrowth > 0 && !restated ? `These claims suggest ${percent(history.sizeGrowth)}.` : ""}</p>`,
      )}
      ${when(restated?.leftOut, () => html`<p class="warning">In today's money the highest year's threshold is ${short(fits?.threshold ?? 0)}. Only above that is every year complete, so ${count(restated?.leftOut ?? 0)} smaller claims are left out.</p>`)}
      ${fits && history ? html`<div class=${this.#fitting.stale ? "stale" : ""}>${this.#byYear(fits, history)}</div>` : ""}`;
  }

  /** An example's treaty or dependence is not the user's, so it is left behind unless asked for. */
  get #keepsRest(): boolean {
    return this.keepsRest ?? this.stored.lesson === undefined;
  }

  #use(fit: string): void {
    const choices = { ...this.#choices, fit };
    const work = async (signal: AbortSignal): Promise<void> => {
      const how = { keepsRest: this.#keepsRest, earlier: this.source, signal };
      this.emit<Stored>("fitted", await adopted(await sourceOf(choices, signal), this.stored, how));
    };
    this.#adopting.ask({ inputs: performance.now(), work });
  }

  #rest(): unknown {
    const labels = restOf(this.stored.scenario).map(([, label]) => label.toLowerCase());
    const toggle = (): void => {
      this.keepsRest = !this.#keepsRest;
    };
    return when(
      labels.length,
      () =>
        html`<label class="check"><input type="checkbox" .checked=${this.#keepsRest} @change=${toggle}>Keep what the calculator has: ${listed(labels)}</label>`,
    );
  }

  #withoutMean(fits: Fits): TemplateResult {
    return html`<fieldset class="question"><legend>There are two ways on from an infinite mean</legend>
      <p>Give a policy limit above, which caps each claim and makes the mean finite. Or give the premium as an amount: a capital for a finite horizon then still exists.</p>
      <div class="controls">${this.#setting("Premium a year", "premium", premiumOf(this.#choices, fits))}</div>
      <p class="help">It starts at the claims of a year as observed, plus ${percent(OPENING_LOADING)}.</p></fieldset>`;
  }

  #distributions(fits: Fits): TemplateResult {
    const all = ranked(fits);
    const fit = all.find(({ id }) => id === this.#choices.fit) ?? all[0];
    if (!fit) return html`<p class="problem">No distribution can be fitted to these claims.</p>`;
    const withoutMean = when(meanPayment(fit) === null, () => this.#withoutMean(fits));
    const unreadable = isUnreadable(this.stored, (name) => this.#fields.includes(name));
    const blocked = !fits.rate || this.#fitting.stale || unreadable;
    const choices = all.map((each): [string, string] => [each.id, `${each.name} (${verdictOn(each, fits)})`]);
    return html`<div class="controls">${select("Distribution", choices, fit.id, (id) => this.#choose({ fit: id }))}
        <button class=${fit.plausible ? "primary" : ""} ?disabled=${blocked} @click=${() => this.#use(fit.id)}>Use this fit</button>
        <button ?disabled=${blocked} @click=${() => this.#use(UNFITTED)}>Use the claims as they are</button>
      </div>${when(!this.stored.fitted, () => html`<p class="help">The calculator then starts a model of one year, with a loading of ${percent(OPENING_LOADING)}. Back returns to the present one.</p>`)}
      ${this.#rest()}${this.#adopting.status()}
      ${when(unreadable, () => html`<p class="warning">To go on, correct the setting above that cannot be read.</p>`)}
      ${when(!fits.rate, () => html`<p class="warning">To go on, give the years observed or the claims a year, above.</p>`)}
      ${when(!all[0]?.plausible, () => html`<p class="warning">The claims contradict every distribution, so none is recommended. A capital from any of them can be many times too large or too small. Check the threshold and the limit, raise the threshold, or move the start of the tail.</p>`)}
      ${when(fit.payments, () => html`<p class="help">The table and the charts are about the whole loss. The model gets what is paid under these policies' deductibles and limits${fit.meanPayment ? `, which is ${short(fit.meanPayment)} on average` : ""}.</p>`)}
      ${warnings(fit.warnings)}${withoutMean}
      <div>${table(comparison(fits), WITHOUT_SCENARIO)}</div><p class="help">${HOW_TO_READ}
        ${fits.skipped.length ? `Not fitted, because they cannot give these claims: ${fits.skipped.map(lawTitle).join(", ")}.` : ""}</p>
      <div class="pair">${diagnostics(fits, fit).map((spec) => chart(spec, WITHOUT_SCENARIO))}</div>`;
  }

  override render(): TemplateResult {
    const { value: fits, stale, error } = this.#fitting;
    return html`<section class="card">${this.#frequency(fits)}</section>
      <section class="card"><h2>How large they are</h2><div class="controls">
        ${this.#setting("Reporting threshold", "threshold", fits?.restated?.threshold ?? fits?.threshold)}
        ${this.#setting("Policy limit", "limit", fits?.limit)}
        ${this.#setting("Start of the tail", "splice", fits?.splice)}
      </div>
      <p class="help">Ruin guesses these three, so check them. The distribution and the rate describe the claims from the threshold up: raise it to leave the smaller ones out.
        A claim at the limit counts as at least that large. ${fits?.splice ? `The spliced distributions have a Pareto tail above ${quoted(fits.splice, 7)}.` : "A spliced distribution needs about 40 exact amounts, or a start of the tail."}</p>
      ${warnings(fits?.warnings)}${when(fits?.sample.censored, () => html`<p>${count(fits?.sample.censored ?? 0)} claims ${fits?.empirical ? "are censored" : "are at the limit"}.</p>`)}
      ${when(fits?.leftOut, () => html`<p>${count(fits?.leftOut ?? 0)} claims below the threshold are left out.</p>`)}
      ${this.#fields.includes(OUTSIDE_FORM.fit + error?.field) ? "" : this.#fitting.status()}
      ${when(fits, () => html`<div class=${stale ? "stale" : ""}>${this.#distributions(fits as Fits)}</div>`)}</section>`;
  }
}

customElements.define("ruin-modelling", Modelling);
