import { html, type TemplateResult } from "lit";
import { api } from "../api.ts";
import { significant, supportedDigits } from "../model/format.ts";
import { asScenario } from "../model/json.ts";
import { symbolsIn } from "../model/sentences.ts";
import type { Adjustment, Point } from "../ruin.ts";
import { Job } from "../ui/job.ts";
import { inputCell, numberCell, pointCell, table } from "../ui/table.ts";
import { View } from "./view.ts";

/** The adjustment coefficient, its equation and Lundberg's bound. */
class CoefficientView extends View {
  protected job = new Job<Adjustment>(this);

  protected compute(): void {
    const { scenario } = this.answer;
    void this.job.start(scenario, (signal) => api.adjustment(asScenario(scenario), { signal }));
  }

  #bounds({ bounds, applies }: Adjustment): TemplateResult {
    const row = (point: Point, i: number) => [inputCell(point.capital), numberCell(bounds[i]), pointCell(point)];
    const columns = ["Capital x", "e^(−R·x)", "Ruin probability"];
    return html`<p>${
      applies
        ? "Lundberg's inequality holds: at every capital x, the ruin probability is at most e^(−R·x)."
        : "Lundberg's inequality is not proved for this model, so e^(−R·x) need not be a bound."
    }</p>
      ${table({ caption: "Lundberg's bound", columns, rows: this.answer.result.points.map(row) }, this.provenance)}`;
  }

  #working(found: Adjustment): TemplateResult {
    const { coefficient, equation, reason } = found;
    if (coefficient === null) return html`<p>This model has no adjustment coefficient. ${reason}</p>`;
    return html`<p class="headline">The adjustment coefficient is R = <b>${significant(coefficient, supportedDigits(coefficient, found.error, 6))}</b>.</p>
      <p>It is the positive root of</p><p class="equation">${equation}</p>
      <p class="help">${symbolsIn(equation)}</p>
      ${this.#bounds(found)}`;
  }

  override render(): TemplateResult {
    return this.job.shown((found) => this.#working(found));
  }
}

customElements.define("ruin-coefficient-view", CoefficientView);
