import { html, type TemplateResult } from "lit";
import { call, encode } from "../api.ts";
import type { Source } from "../claims/page.ts";
import { valueAt } from "../model/json.ts";
import type { Uncertainty } from "../ruin.ts";
import { Job } from "../ui/job.ts";
import { inputs, warnings, when } from "../ui/part.ts";
import { inputCell, numberCell, pointCell, table } from "../ui/table.ts";
import { chartOptions, View } from "./view.ts";

/** The interval of ψ that comes from having fitted the claim law to a file. */
class UncertaintyView extends View {
  static override properties = inputs("source");
  declare source: Source;
  protected job = new Job<Uncertainty>(this);

  protected compute(): void {
    const { scenario, options } = this.answer;
    const { amounts, threshold, rate, name } = this.source;
    const estimated = valueAt(scenario, "arrivals.rate") === rate;
    void this.job.start([scenario, options.seed, name], (signal, onProgress) => {
      const settings = {
        ...chartOptions(options, signal, 120),
        claims: JSON.parse(amounts),
        threshold,
        rate: estimated ? "estimated" : "fixed",
      };
      return call<Uncertainty>("bootstrap", encode(scenario), { ...settings, onProgress });
    });
  }

  #table({ points, replicates, warnings: notes }: Uncertainty): TemplateResult {
    const rows = this.answer.result.points.map((point, i) => [
      inputCell(point.capital),
      pointCell(point),
      numberCell((point.upper - point.lower) / 2, 1),
      numberCell(points[i]?.lower, 2),
      numberCell(points[i]?.upper, 2),
    ]);
    const columns = ["Capital", "Probability", "Numerical error, ±", "Estimation: 95% from", "Estimation: 95% to"];
    return html`${table({ caption: "Parameter uncertainty", columns, rows }, this.provenance)}${warnings(notes)}
      <p class="help">From ${replicates} replicates. It does not cover the choice of the law, which may matter more.</p>`;
  }

  override render(): TemplateResult {
    const { value, stale } = this.job;
    return html`<p>The claims of ${this.source.name} are resampled and the law is fitted again, with the premium held as it is.</p>
      ${this.job.status(stale ? 0 : value?.progress)}
      ${when(value && value.replicates >= 20 && !stale, () => this.#table(value as Uncertainty))}`;
  }
}

customElements.define("ruin-uncertainty-view", UncertaintyView);
