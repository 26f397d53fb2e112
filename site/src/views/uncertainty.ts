import { html, type TemplateResult } from "lit";
import { resample } from "../claims/doubt.ts";
import type { Source } from "../claims/source.ts";
import type { Uncertainty } from "../ruin.ts";
import { Job } from "../ui/job.ts";
import { inputs, warnings, when } from "../ui/part.ts";
import { inputCell, numberCell, pointCell, table } from "../ui/table.ts";
import { View } from "./view.ts";

/** The interval of ψ that comes from having fitted the claim law to a file. */
class UncertaintyView extends View {
  static override properties = inputs("source");
  declare source: Source;
  protected job = new Job<Uncertainty>(this);

  protected compute(): void {
    const { scenario, options } = this.answer;
    void this.job.start([scenario, options.seed], (signal, report) =>
      resample(this.answer, this.source, signal, report),
    );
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
