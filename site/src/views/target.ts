import { html, type TemplateResult } from "lit";
import { api } from "../api.ts";
import type { Source } from "../claims/source.ts";
import { setting } from "../form/field.ts";
import { percent, short, significant, supportedDigits } from "../model/format.ts";
import { asScenario, capitalsOf } from "../model/json.ts";
import { eventName } from "../model/sentences.ts";
import type { Options, Solution } from "../ruin.ts";
import { Job } from "../ui/job.ts";
import { inputs, select, warnings, when } from "../ui/part.ts";
import { View } from "./view.ts";
import "./doubt.ts";

/** A law that was fitted to claims supports no more. */
const FITTED_DIGITS = 3;

/** A search that ran out of time may have a range too wide for one number to stand for it, or no upper end. */
function amount({ value, lower, upper, converged }: Solution, digits: number): string {
  if (converged || upper - lower < 0.2 * value) return significant(value, digits);
  return value === lower ? `more than ${short(lower, 2)}` : `between ${short(lower, 2)} and ${short(upper, 2)}`;
}

/** Solves backwards, for the capital or the premium. */
class TargetView extends View {
  static override properties = inputs("source");
  declare source?: Source;
  protected job = new Job<Solution>(this);
  #wanted: { target: number; for: Solution["for"] } = { target: 0.005, for: "capital" };

  protected compute(): void {
    const { scenario, options } = this.answer;
    const { seed, workers, relativeError, maxSeconds } = options as Options;
    void this.job.start([scenario, options, this.#wanted], (signal) =>
      api.solve(asScenario(scenario), { ...this.#wanted, seed, workers, relativeError, maxSeconds, signal }),
    );
  }

  #want(change: object): void {
    this.#wanted = { ...this.#wanted, ...change };
    this.requestUpdate();
  }

  #sentence(solution: Solution): TemplateResult {
    const { scenario } = this.answer;
    const digits = supportedDigits(solution.value, solution.upper - solution.value, this.source ? FITTED_DIGITS : 5);
    const [lower, upper] = [solution.lower, solution.upper].map((end) => significant(end, digits + 1));
    const premium = scenario.model === "discrete" ? "an extra premium per period" : "a steady premium per year";
    const what = solution.for === "capital" ? "a capital" : premium;
    const given = solution.for === "capital" ? "" : `, at a capital of ${short(capitalsOf(scenario)[0] ?? 0)}`;
    const chance = solution.target < 1e-3 ? short(solution.target) : percent(solution.target);
    return html`<p class="headline" role="status">${eventName(scenario)} falls to ${chance} with ${what} of ${this.source ? "about " : ""}<b>${amount(solution, digits)}</b>${given}.</p>
      ${when(!this.source && solution.error > 0 && solution.value > solution.lower, () => html`<p class="help">95% numerical interval: ${lower} to ${upper}. Method: ${solution.method}.</p>`)}${warnings(solution.warnings)}`;
  }

  override render(): TemplateResult {
    const { value, stale, error } = this.job;
    return html`<div class="controls">
        ${select(
          "Find the least",
          [
            ["capital", "capital"],
            ["premium", "premium"],
          ],
          this.#wanted.for,
          (unknown) => this.#want({ for: unknown }),
        )}
        ${setting("Target probability", this.#wanted.target, (target) => this.#want({ target }))}
      </div>${this.job.status()}${when(value && !error, () => html`<div class=${stale ? "stale" : ""}>${this.#sentence(value as Solution)}</div>`)}
      ${when(this.source && value?.for === "capital" && !error, () => html`<ruin-doubt-view .answer=${this.answer} .current=${this.current && !stale} .source=${this.source} .solution=${value}></ruin-doubt-view>`)}`;
  }
}

customElements.define("ruin-target-view", TargetView);
