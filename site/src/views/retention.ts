import { html, type TemplateResult } from "lit";
import { api } from "../api.ts";
import type { Edit } from "../form/field.ts";
import { forClaimsOf } from "../form/switching.ts";
import { entryOf, paramsOf, tableNamed } from "../model/catalogue.ts";
import { probability, short, significant, supportedDigits } from "../model/format.ts";
import { asScenario, type JsonObject, treatiesOf } from "../model/json.ts";
import type { RetentionCurve } from "../ruin.ts";
import { chart } from "../ui/chart.ts";
import { Job } from "../ui/job.ts";
import { inputs, select, warnings, when } from "../ui/part.ts";
import { atFirstCapital, chartOptions } from "./answer.ts";
import { type Objective, type Retentions, retentionCharts } from "./retention-chart.ts";
import { View } from "./view.ts";

const OBJECTIVES: [Objective, string][] = [
  ["probability", "the least ruin probability"],
  ["coefficient", "the largest adjustment coefficient"],
];

function bestSentence({ curve, objective }: Retentions): TemplateResult {
  const { best, bestError, without, withoutCoefficient } = curve;
  const gain =
    objective === "coefficient"
      ? `R = ${short(best.coefficient ?? 0)}, against ${withoutCoefficient ? short(withoutCoefficient) : "no coefficient"}`
      : `${probability(best, 3)}, against ${probability(without, 3)}`;
  const retention = significant(best.retention, supportedDigits(best.retention, bestError, 5));
  return html`<p>The best retention is <b>${retention}</b>${bestError > 0 ? `, give or take ${short(bestError, 1)}` : ""}.
    It gives ${gain} without this treaty. ${profitSentence(curve)}</p>`;
}

function profitSentence({ breakEven }: RetentionCurve): string {
  if (breakEven === null) return "No retention leaves an expected profit.";
  return breakEven > 0 ? `A retention below ${short(breakEven)} leaves no expected profit.` : "";
}

/** ψ and the adjustment coefficient, against the retention of one of the scenario's treaties. */
class RetentionView extends View {
  static override properties = inputs("locked");
  declare locked: boolean;
  protected job = new Job<Retentions>(this);

  get #objective(): Objective {
    return this.settings.objective === "coefficient" ? "coefficient" : "probability";
  }

  get #treaty(): number {
    return Math.min(Number(this.settings.treaty) || 0, treatiesOf(this.answer.scenario).length - 1);
  }

  protected compute(): void {
    const [scenario, { options }] = [atFirstCapital(this.answer.scenario), this.answer];
    if (!scenario.reinsurance) return;
    const [objective, treaty] = [this.#objective, this.#treaty];
    void this.job.start([scenario, options.seed, objective, treaty], async (signal) => ({
      curve: await api.retention(asScenario(scenario), { ...chartOptions(options, signal, 30), objective, treaty }),
      objective,
      share: treatiesOf(scenario)[treaty]?.type === "quota-share",
    }));
  }

  #offer(): TemplateResult {
    const { scenario } = this.answer;
    const treaty = paramsOf(tableNamed(), scenario).find(({ key }) => key === "reinsurance")?.example as
      | JsonObject
      | undefined;
    if (!treaty) return html`<p>Reinsurance needs the continuous model.</p>`;
    const value = forClaimsOf(this.answer.description, treaty);
    return html`<p>This scenario has no reinsurance.</p>
      ${when(!this.locked, () => html`<button @click=${() => this.emit<Edit>("edit", { path: "reinsurance", value })}>Add an excess-of-loss treaty</button>`)}`;
  }

  #controls(): TemplateResult {
    const treaties = treatiesOf(this.answer.scenario).map((treaty, i): [string, string] => [
      String(i),
      `${i + 1}: ${entryOf(tableNamed("reinsurance"), treaty)?.title}`,
    ]);
    const pick = (index: string): void => this.set({ treaty: Number(index) });
    const aim = (objective: string): void => this.set({ objective });
    return html`<div class="controls">${when(treaties.length > 1, () => select("Vary treaty", treaties, String(this.#treaty), pick))}
      ${select("Aim at", OBJECTIVES, this.#objective, aim)}</div>`;
  }

  #charts(varied: Retentions): TemplateResult {
    const charts = retentionCharts(varied).map((spec) => chart(spec, this.provenance));
    return html`${bestSentence(varied)}${warnings(varied.curve.warnings)}${charts}`;
  }

  override render(): TemplateResult {
    if (!this.answer.scenario.reinsurance) return this.#offer();
    return html`${this.#controls()}${this.job.shown((varied) => this.#charts(varied))}`;
  }
}

customElements.define("ruin-retention-view", RetentionView);
