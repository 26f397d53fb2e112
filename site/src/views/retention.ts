import { html, type TemplateResult } from "lit";
import { api } from "../api.ts";
import type { Edit } from "../form/field.ts";
import { paramsOf, tableNamed } from "../model/catalogue.ts";
import { probability, short } from "../model/format.ts";
import { asScenario, type JsonObject, valueAt } from "../model/json.ts";
import type { RetentionCurve } from "../ruin.ts";
import { chart } from "../ui/chart.ts";
import { Job } from "../ui/job.ts";
import { inputs, warnings, when } from "../ui/part.ts";
import type { Series } from "../ui/series.ts";
import { atFirstCapital, chartOptions, datumOf, PSI, View } from "./view.ts";

/** ψ against the retention of the scenario's treaty. */
class RetentionView extends View {
  static override properties = inputs("locked", "typical");
  declare locked: boolean;
  declare typical: number;
  protected job = new Job<RetentionCurve>(this);

  protected compute(): void {
    const [scenario, { options }] = [atFirstCapital(this.answer.scenario), this.answer];
    if (!scenario.reinsurance) return;
    void this.job.start([scenario, options.seed], (signal) =>
      api.retention(asScenario(scenario), chartOptions(options, signal, 30)),
    );
  }

  #offer(): TemplateResult {
    const { scenario } = this.answer;
    const treaty = paramsOf(tableNamed(), scenario).find(({ key }) => key === "reinsurance")?.example as
      | JsonObject
      | undefined;
    if (!treaty) return html`<p>Reinsurance needs the continuous model.</p>`;
    const value = { ...treaty, retention: Number((10 * this.typical).toPrecision(2)) };
    return html`<p>This scenario has no reinsurance.</p>
      ${when(!this.locked, () => html`<button @click=${() => this.emit<Edit>("edit", { path: "reinsurance", value })}>Add an excess-of-loss treaty</button>`)}`;
  }

  #chart({ points, best, without, warnings: notes }: RetentionCurve): TemplateResult {
    const share = valueAt(this.answer.scenario, "reinsurance.type") === "quota-share";
    const series: Series[] = [
      {
        name: "With reinsurance",
        kind: "line",
        style: 0,
        data: points.map((point) => datumOf(point.retention, point)),
      },
      { name: "Without", kind: "rule", style: 1, data: [{ x: best.retention, y: without.probability }] },
      { name: "Best retention", kind: "mark", style: 2, data: [{ x: best.retention, y: best.probability }] },
    ];
    const x = { label: share ? "Share retained" : "Retention per claim", log: !share };
    return html`<p>Of those tried, the best retention is <b>${short(best.retention, 2)}</b>: it gives ${probability(best, 2)}, against
        ${probability(without, 2)} without reinsurance.</p>${warnings(notes)}
      ${chart({ title: `Ruin probability at capital ${short(best.capital)}, against retention`, x, y: PSI, series }, this.provenance)}`;
  }

  override render(): TemplateResult {
    if (!this.answer.scenario.reinsurance) return this.#offer();
    const { value, stale } = this.job;
    return html`${this.job.status()}${when(value, () => html`<div class=${stale ? "stale" : ""}>${this.#chart(value as RetentionCurve)}</div>`)}`;
  }
}

customElements.define("ruin-retention-view", RetentionView);
