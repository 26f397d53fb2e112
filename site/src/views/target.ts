import { html, type TemplateResult } from "lit";
import { api } from "../api.ts";
import type { Source } from "../claims/source.ts";
import { problemWith, setting } from "../form/field.ts";
import { percent, short, significant, supportedDigits } from "../model/format.ts";
import { asScenario, capitalsOf } from "../model/json.ts";
import { inWords } from "../model/messages.ts";
import { amountOf, eventName } from "../model/sentences.ts";
import type { Options, Solution } from "../ruin.ts";
import { Job } from "../ui/job.ts";
import { inputs, select, warnings, when } from "../ui/part.ts";
import { shared } from "./shared.ts";
import { View } from "./view.ts";
import "./doubt.ts";

/** A law that was fitted to claims supports no more. */
const FITTED_DIGITS = 3;

function doubtOf({ method, error, value, lower, upper, converged }: Solution, digits: number): string {
  if (error === 0 || value <= lower) return "";
  if (method === "exact" && converged) return `The estimated error is ${short(upper - value, 1)}.`;
  const [from, to] = [lower, upper].map((end) => significant(end, digits + 1));
  return `${converged ? "From simulation, with a 95% interval of" : "It lies from"} ${from} to ${to}.`;
}

/** Solves backwards, for the capital or the premium. A change of the target goes out as an event. */
class TargetView extends View {
  static override properties = { ...inputs("source", "target"), brief: { type: Boolean } };
  declare source?: Source;
  declare target: number;
  /** As one of the first screen's figures. */
  declare brief: boolean;
  protected job = new Job<Solution>(this);

  get unknown(): Solution["for"] {
    return this.settings.find === "premium" ? "premium" : "capital";
  }

  protected compute(): void {
    const { scenario, options } = this.answer;
    const { seed, workers, relativeError, maxSeconds } = options as Options;
    const wanted = { target: this.target, for: this.unknown, seed, workers, relativeError, maxSeconds };
    // The capital that is sought does not depend on the one that was given.
    const asked = [this.unknown === "capital" ? { ...scenario, capital: 0 } : scenario, wanted];
    void this.job.start(asked, (signal) =>
      shared(asked, signal, (signal) => api.solve(asScenario(scenario), { ...wanted, signal })),
    );
  }

  #digits({ value, upper }: Solution): number {
    return supportedDigits(value, upper - value, this.source ? FITTED_DIGITS : 5);
  }

  #amount(solution: Solution): string {
    return (this.source ? "about " : "") + amountOf(solution, this.#digits(solution));
  }

  #sentence(solution: Solution): TemplateResult {
    const { scenario } = this.answer;
    const premium = scenario.model === "discrete" ? "an extra premium per period" : "a steady premium per year";
    const what = solution.for === "capital" ? "a capital" : premium;
    const given = solution.for === "capital" ? "" : `, at a capital of ${short(capitalsOf(scenario)[0] ?? 0)}`;
    const chance = solution.target < 1e-3 ? short(solution.target) : percent(solution.target);
    return html`<p class="headline" role="status">${eventName(scenario)} falls to ${chance} with ${what} of <b>${this.#amount(solution)}</b>${given}.</p>
      <p class="help">${this.source ? "" : doubtOf(solution, this.#digits(solution))}</p>${warnings(solution.warnings)}`;
  }

  #setting(label: string): TemplateResult {
    return setting(label, this.target, (target) => this.emit("target", target));
  }

  #tile(): TemplateResult {
    const { value, stale, error, busy } = this.job;
    const remark = error
      ? (problemWith("target", error) ?? inWords(error))
      : value && `${eventName(this.answer.scenario)}. ${value.warnings.join(" ")}`;
    return html`<div class="label">${this.#setting("Capital for a probability of")}</div>
      <div class=${stale && !error ? "outdated" : ""} aria-busy=${busy}><b>${error ? "none" : value ? this.#amount(value) : "…"}</b><div class="help">${remark}</div></div>`;
  }

  override render(): TemplateResult {
    if (this.brief) return this.#tile();
    const { value, stale, error } = this.job;
    const choose = (find: string): void => this.set({ find });
    const unknowns = ["capital", "premium"].map((name): [string, string] => [name, name]);
    return html`<div class="controls">${select("Find the least", unknowns, this.unknown, choose)}${this.#setting("Target probability")}</div>
      ${this.job.shown((solution) => this.#sentence(solution))}
      ${when(this.source && value?.for === "capital" && !error, () => html`<ruin-doubt-view .answer=${this.answer} .current=${this.current && !stale} .source=${this.source} .solution=${value}></ruin-doubt-view>`)}`;
  }
}

customElements.define("ruin-target-view", TargetView);
