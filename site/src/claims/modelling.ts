import { html, type TemplateResult } from "lit";
import { api } from "../api.ts";
import { SOLVENCY_TARGET } from "../embed/settings.ts";
import { problemWith, setting } from "../form/field.ts";
import { lawTitle } from "../model/catalogue.ts";
import { count, percent, short } from "../model/format.ts";
import { asScenario } from "../model/json.ts";
import type { Imported } from "../reader/reader.ts";
import type { FitOptions, Fits, SplicedFit } from "../ruin.ts";
import { chart } from "../ui/chart.ts";
import { Job } from "../ui/job.ts";
import { inputs, Part, select, warnings, when } from "../ui/part.ts";
import { table } from "../ui/table.ts";
import { WITHOUT_SCENARIO } from "../views/answer.ts";
import { diagnostics } from "./diagnostics.ts";
import { comparison, HOW_TO_READ, ranked, verdictOn } from "./fits.ts";
import { byYear, ratesOf } from "./history.ts";
import { observationOf } from "./observation.ts";
import { meanPayment, meanRate, OPENING_LOADING, type RateBasis, type Source, scenarioOf } from "./source.ts";

/** What the user typed in place of the guesses. */
type Typed = Partial<Record<"threshold" | "limit" | "splice" | "years" | "inflation", number>>;

const FIT_SECONDS = 120;
/** The capital to open on needs two digits at most. */
const ROUGHLY = { relativeError: 0.1, maxSeconds: 2 };

/** From claims to a rate and a law. It is made anew for each reading of a file. */
class Modelling extends Part {
  static override properties = inputs("name", "imported", "typed", "rate", "basis", "shown", "premium");
  declare name: string;
  declare imported: Imported;
  typed: Typed = {};
  /** Typed in place of the years. */
  declare rate?: number;
  basis: RateBasis = "average";
  declare shown?: string;
  declare premium?: number;
  #fitting = new Job<Fits>(this);
  #opening = new Job<void>(this);

  get #years(): number | undefined {
    const { amounts, years } = this.imported.claims;
    return this.rate ? amounts.length / this.rate : this.typed.years || (years ?? undefined);
  }

  protected override willUpdate(): void {
    const { claims } = this.imported;
    const options: FitOptions = { threshold: "detect", limit: "detect", ...this.typed, years: this.#years };
    void this.#fitting.start(options, (signal) =>
      api.fit(claims.amounts, { ...options, ...observationOf(claims), signal, maxSeconds: FIT_SECONDS }),
    );
  }

  #setting(label: string, key: keyof Typed, found?: number): TemplateResult {
    const set = (value: number): void => {
      this.typed = { ...this.typed, [key]: value };
      if (key === "years") this.rate = undefined;
    };
    const value = (this.rate && key === "years" ? found : (this.typed[key] ?? found)) || undefined;
    return setting(label, value, set, { problem: problemWith(key, this.#fitting.error), optional: true });
  }

  #frequency(fits?: Fits): TemplateResult {
    const years = this.#years;
    const { amounts, period } = this.imported.claims;
    const rounded = (value?: number): number | undefined => value && Number(value.toPrecision(6));
    const setRate = (rate: number): void => {
      this.rate = rate;
      this.typed = { ...this.typed, years: undefined };
    };
    const choose = (basis: RateBasis): void => {
      this.basis = basis;
    };
    const { history, restated } = fits ?? {};
    return html`<h2>How often claims come</h2>
      ${when(!period, () => html`<p class=${years ? "" : "warning"}>The file does not tell how long these claims were observed. Give the years, or the claims a year.</p>`)}
      <div class="controls">${this.#setting("Years observed", "years", rounded(years))}
        ${when(!period, () => setting("Claims a year", this.rate || rounded(years && amounts.length / years), setRate, { optional: true }))}
        ${when(period, () => this.#setting("Inflation a year", "inflation"))}</div>
      ${when(
        period,
        () => html`<p class="help">Inflation, such as 3%, restates old claims in the money of the last year.
        ${history?.sizeGrowth && history.sizeGrowth > 0 && !restated ? `These claims suggest ${percent(history.sizeGrowth)}.` : ""}</p>`,
      )}
      ${when(restated?.leftOut, () => html`<p class="warning">In today's money the highest year's threshold is ${short(fits?.threshold ?? 0)}. Only above that is every year complete, so ${count(restated?.leftOut ?? 0)} smaller claims are left out.</p>`)}
      ${fits && history ? byYear(fits, history, this.#basis(fits), choose) : ""}`;
  }

  #basis(fits: Fits): RateBasis {
    return ratesOf(fits).has(this.basis) ? this.basis : "average";
  }

  /** A loading on the claims as they were, for a law that has no mean to charge it on. */
  #premium(fits: Fits): number {
    const rate = meanRate(fits, this.#basis(fits));
    return this.premium || Number(((1 + OPENING_LOADING) * rate * fits.sample.mean).toPrecision(3));
  }

  #use(fits: Fits, fit?: SplicedFit): void {
    const { name, imported } = this;
    const premium = fit && meanPayment(fit) === null ? this.#premium(fits) : undefined;
    const inflation = this.typed.inflation ?? 0;
    const source: Source = { name, imported, fits, fit, basis: this.#basis(fits), inflation, premium };
    void this.#opening.start(performance.now(), async (signal) => {
      const options = { target: SOLVENCY_TARGET, ...ROUGHLY, signal };
      const found = await api.solve(asScenario(scenarioOf(source)), options).catch(() => undefined);
      const capital = found?.value ? Number(found.value.toPrecision(2)) : undefined;
      if (!signal.aborted) this.emit<Source>("fitted", { ...source, capital });
    });
  }

  #withoutMean(fits: Fits): TemplateResult {
    const set = (premium: number): void => {
      this.premium = premium;
    };
    return html`<fieldset class="question"><legend>There are two ways on from an infinite mean</legend>
      <p>Give a policy limit above, which caps each claim and makes the mean finite. Or give the premium as an amount: a capital for a finite horizon then still exists.</p>
      <div class="controls">${setting("Premium a year", this.#premium(fits) || undefined, set)}</div>
      <p class="help">It starts at the claims of a year as observed, plus ${percent(OPENING_LOADING)}.</p></fieldset>`;
  }

  #laws(fits: Fits): TemplateResult {
    const all = ranked(fits);
    const fit = all.find(({ id }) => id === this.shown) ?? all[0];
    if (!fit) return html`<p class="problem">No law can be fitted to these claims.</p>`;
    const show = (id: string): void => {
      this.shown = id;
    };
    const blocked = !fits.rate || this.#fitting.stale;
    return html`<div class="controls">
        ${select(
          "Law",
          all.map((each) => [each.id, `${each.name} (${verdictOn(each, fits)})`]),
          fit.id,
          show,
        )}
        <button class=${fit.plausible ? "primary" : ""} ?disabled=${blocked} @click=${() => this.#use(fits, fit)}>Use this fit</button>
        <button ?disabled=${blocked} @click=${() => this.#use(fits)}>Use the claims as they are</button>
      </div>${this.#opening.status()}
      ${when(!fits.rate, () => html`<p class="warning">To go on, give the years observed or the claims a year, above.</p>`)}
      ${when(!all[0]?.plausible, () => html`<p class="warning">The claims contradict every distribution, so none is recommended. A capital from any of them can be many times too large or too small. Check the threshold and the limit, raise the threshold, or move the start of the tail.</p>`)}
      ${when(fit.payments, () => html`<p class="help">The table and the charts are about the whole loss. The model gets what is paid under these policies' deductibles and limits${fit.meanPayment ? `, which is ${short(fit.meanPayment)} on average` : ""}.</p>`)}
      ${warnings(fit.warnings)}${when(meanPayment(fit) === null, () => this.#withoutMean(fits))}
      ${table(comparison(fits), WITHOUT_SCENARIO)}<p class="help">${HOW_TO_READ}
        ${fits.skipped.length ? `Not fitted, because they cannot give these claims: ${fits.skipped.map(lawTitle).join(", ")}.` : ""}</p>
      <div class="pair">${diagnostics(fits, fit).map((spec) => chart(spec, WITHOUT_SCENARIO))}</div>`;
  }

  override render(): TemplateResult {
    const { value: fits, stale, error } = this.#fitting;
    const atSetting = error?.field !== undefined && error.field in this.typed;
    return html`<section class="card">${this.#frequency(fits)}</section>
      <section class="card"><h2>How large they are</h2><div class="controls">
        ${this.#setting("Reporting threshold", "threshold", fits?.restated?.threshold ?? fits?.threshold)}
        ${this.#setting("Policy limit", "limit", fits?.limit)}
        ${this.#setting("Start of the tail", "splice", fits?.splice)}
      </div>
      <p class="help">Ruin guesses these three, so check them. The distribution and the rate describe the claims from the threshold up: raise it to leave the smaller ones out.
        A claim at the limit counts as at least that large. ${fits?.splice ? `The spliced laws have a Pareto tail above ${short(fits.splice, 7)}.` : "A spliced law needs about 40 exact amounts, or a start of the tail."}</p>
      ${warnings(fits?.warnings)}${when(fits?.sample.censored, () => html`<p>${count(fits?.sample.censored ?? 0)} claims ${fits?.empirical ? "are censored" : "are at the limit"}.</p>`)}
      ${when(fits?.leftOut, () => html`<p>${count(fits?.leftOut ?? 0)} claims below the threshold are left out.</p>`)}
      ${atSetting ? "" : this.#fitting.status()}${when(fits, () => html`<div class=${stale ? "stale" : ""}>${this.#laws(fits as Fits)}</div>`)}</section>`;
  }
}

customElements.define("ruin-modelling", Modelling);
