import { html, type TemplateResult } from "lit";
import { api } from "../api.ts";
import { setting } from "../form/field.ts";
import { percent, plural, short, supportedDigits } from "../model/format.ts";
import { asScenario, isEndless, type JsonObject, timeUnit, valueAt } from "../model/json.ts";
import type { Options, Totals } from "../ruin.ts";
import type { Cell } from "../share/tables.ts";
import { chart } from "../ui/chart.ts";
import { Job } from "../ui/job.ts";
import { warnings, when } from "../ui/part.ts";
import { numberCell, table } from "../ui/table.ts";
import { atFirstCapital } from "./answer.ts";
import { LAWS, momentsInWords, totalsChart, withHorizon } from "./totals-chart.ts";
import { View } from "./view.ts";

/** An upper limit beyond this says nothing that a reader could use. */
const USEFUL_RANGE = 1e6;

function quantileCell({ value, error, lower, upper, beyond }: Totals["quantiles"][number]): Cell {
  if (!beyond) return numberCell(value, supportedDigits(value, error, 6));
  const above = upper > USEFUL_RANGE * Math.abs(lower);
  return above ? `at least ${short(lower, 3)}` : `between ${short(lower, 3)} and ${short(upper, 3)}`;
}

/** The law of the total claims by the horizon, beside the approximations that courses teach. */
class TotalsView extends View {
  protected job = new Job<Totals>(this);
  #asked = new Job<Totals>(this);
  #amount?: number;

  get #scenario(): JsonObject {
    return withHorizon(atFirstCapital(this.answer.scenario));
  }

  protected compute(): void {
    if (isEndless(this.#scenario)) return;
    const [scenario, { seed }] = [this.#scenario, this.answer.options as Options];
    const totals = (signal: AbortSignal, amounts?: number[]) =>
      api.totals(asScenario(scenario), { seed, signal, amounts });
    void this.job.start([scenario, seed], (signal) => totals(signal));
    const amount = this.#amount;
    if (amount !== undefined) void this.#asked.start([scenario, seed, amount], (signal) => totals(signal, [amount]));
  }

  #quantiles({ quantiles, mean, sd, meanError, sdError }: Totals): TemplateResult {
    const digits = supportedDigits(Math.abs(mean ?? 0) + (sd ?? 0), (meanError ?? 0) + (sdError ?? 0), 6);
    const rows = quantiles.map((quantile) => [
      percent(quantile.level),
      quantileCell(quantile),
      numberCell(quantile.normal, digits),
      numberCell(quantile.gamma, digits),
    ]);
    const columns = ["Quantile", ...LAWS.map(([, name]) => name)];
    return table({ caption: "Quantiles of the total", columns, rows }, this.provenance);
  }

  #question(): TemplateResult {
    const ask = (amount: number): void => {
      this.#amount = amount;
      this.requestUpdate();
    };
    const chances = ({ curve: [point] }: Totals): TemplateResult =>
      html`<p role="status">${LAWS.map(([key, name]) => {
        const chance = point?.[key];
        return when(
          typeof chance === "number",
          () =>
            html`${name}: <b>${short(chance as number, key === "probability" ? supportedDigits(chance as number, point?.error ?? 0, 4) : 4)}</b>. `,
        );
      })}</p>`;
    return html`<div class="controls">${setting("The chance of a total above", this.#amount, ask)}</div>${this.#asked.shown(chances)}`;
  }

  #law(totals: Totals): TemplateResult {
    const scenario = this.#scenario;
    const [mean, sd, skewness] = momentsInWords(totals);
    const what =
      scenario.model === "discrete" && valueAt(scenario, "loss.law") !== "compound"
        ? "net losses"
        : `claims${scenario.reinsurance ? ", net of reinsurance," : ""}`;
    return html`<p>The total ${what} of ${plural(scenario.horizon as number, timeUnit(scenario))}, not discounted:
        mean <b>${mean}</b>, standard deviation <b>${sd}</b>, skewness <b>${skewness}</b>.
        ${totals.method === "crude" ? "The law is simulated." : ""}</p>
      ${warnings(totals.warnings)}${chart(totalsChart(totals), this.provenance)}${this.#quantiles(totals)}`;
  }

  override render(): TemplateResult {
    if (isEndless(this.#scenario)) return html`<p>The total claims need the law of the claims themselves.</p>`;
    return html`${this.job.shown((totals) => this.#law(totals))}${this.#question()}`;
  }
}

customElements.define("ruin-totals-view", TotalsView);
