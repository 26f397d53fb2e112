import { html, type TemplateResult } from "lit";
import { api } from "../api.ts";
import { supportedDigits } from "../model/format.ts";
import { asScenario } from "../model/json.ts";
import type { Causes, Share } from "../ruin.ts";
import type { Cell } from "../share/tables.ts";
import { Job } from "../ui/job.ts";
import { warnings } from "../ui/part.ts";
import { inputCell, numberCell, pointCell, table } from "../ui/table.ts";
import { View } from "./view.ts";

const shareCell = ({ probability, error }: Share): Cell =>
  numberCell(probability, supportedDigits(probability, 2 * error, 4));

/** ψ split into ruin by a claim and ruin by oscillation. */
class CausesView extends View {
  protected job = new Job<Causes>(this);

  protected compute(): void {
    const { scenario, options } = this.answer;
    void this.job.start([scenario, options], (signal) => api.causes(asScenario(scenario), { ...options, signal }));
  }

  #split({ points, warnings: notes }: Causes): TemplateResult {
    const columns = ["Capital", "Ruin", "By a claim", "By oscillation", "Method"];
    const rows = points.map(({ total, byClaim, byOscillation, method }) => [
      inputCell(total.capital),
      pointCell(total),
      shareCell(byClaim),
      shareCell(byOscillation),
      method,
    ]);
    return html`${warnings(notes)}${table({ caption: "Causes of ruin", columns, rows }, this.provenance)}`;
  }

  override render(): TemplateResult {
    return html`<p>A claim takes the reserve below zero and leaves a deficit. Between claims, the volatility may carry it
      down to zero with none: that is ruin by oscillation.</p>${this.job.shown((causes) => this.#split(causes))}`;
  }
}

customElements.define("ruin-causes-view", CausesView);
