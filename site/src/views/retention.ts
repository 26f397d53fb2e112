import { html, type TemplateResult } from "lit";
import { api } from "../api.ts";
import type { Axis, Series } from "../drawing/series.ts";
import type { Edit } from "../form/field.ts";
import { entryOf, paramsOf, tableNamed } from "../model/catalogue.ts";
import { probability, short, significant, supportedDigits } from "../model/format.ts";
import { asScenario, type JsonObject, treatiesOf } from "../model/json.ts";
import type { RetentionCurve } from "../ruin.ts";
import { chart } from "../ui/chart.ts";
import { Job } from "../ui/job.ts";
import { inputs, select, warnings, when } from "../ui/part.ts";
import { atFirstCapital, chartOptions, datumOf, gapNotes, PSI } from "./answer.ts";
import { View } from "./view.ts";

type Objective = "probability" | "coefficient";

const OBJECTIVES: [Objective, string][] = [
  ["probability", "the least ruin probability"],
  ["coefficient", "the largest adjustment coefficient"],
];

/** A curve with what it was asked for, since the choices may have moved on. */
interface Varied {
  curve: RetentionCurve;
  objective: Objective;
  share: boolean;
}

function bestSentence({ curve, objective }: Varied): TemplateResult {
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
  static override properties = inputs("locked", "typical");
  declare locked: boolean;
  declare typical: number;
  protected job = new Job<Varied>(this);
  #objective: Objective = "probability";
  #picked = 0;

  get #treaty(): number {
    return Math.min(this.#picked, treatiesOf(this.answer.scenario).length - 1);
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
    const value = { ...treaty, retention: Number((10 * this.typical).toPrecision(2)) };
    return html`<p>This scenario has no reinsurance.</p>
      ${when(!this.locked, () => html`<button @click=${() => this.emit<Edit>("edit", { path: "reinsurance", value })}>Add an excess-of-loss treaty</button>`)}`;
  }

  #controls(): TemplateResult {
    const treaties = treatiesOf(this.answer.scenario).map((treaty, i): [string, string] => [
      String(i),
      `${i + 1}: ${entryOf(tableNamed("reinsurance"), treaty)?.title}`,
    ]);
    const pick = (index: string): void => {
      this.#picked = Number(index);
      this.requestUpdate();
    };
    const aim = (objective: string): void => {
      this.#objective = objective as Objective;
      this.requestUpdate();
    };
    return html`<div class="controls">${when(treaties.length > 1, () => select("Vary treaty", treaties, String(this.#treaty), pick))}
      ${select("Aim at", OBJECTIVES, this.#objective, aim)}</div>`;
  }

  #charts(varied: Varied): TemplateResult {
    const { points, best, without, withoutCoefficient, breakEven, warnings: notes } = varied.curve;
    const x = { label: varied.share ? "Share retained" : "Retention per claim", log: !varied.share };
    const gaps = gapNotes(
      points.map((point) => ({ x: point.retention, point })),
      "retention",
    );
    const noCoefficient = points.every(({ coefficient }) => coefficient)
      ? []
      : ["The curve stops where there is no coefficient: no profit is left, or the tail is heavy."];
    const draw = (title: string, y: Axis, line: Series["data"], atBest?: number, bare?: number): TemplateResult => {
      const series: Series[] = [{ name: "With this treaty", kind: "line", style: 0, data: line }];
      if (bare) series.push({ name: "Without", kind: "rule", style: 1, data: [{ x: best.retention, y: bare }] });
      if (breakEven)
        series.push({ name: "Least retention with a profit", kind: "upright", style: 4, data: [{ x: breakEven }] });
      series.push({ name: "Best retention", kind: "mark", style: 2, data: [{ x: best.retention, y: atBest }] });
      return chart({ title, x, y, series, notes: y === PSI ? gaps : noCoefficient }, this.provenance);
    };
    const probabilities = points.map((point) => datumOf(point.retention, point));
    const coefficients = points.flatMap(({ retention, coefficient }) =>
      coefficient ? [{ x: retention, y: coefficient }] : [],
    );
    const hasCoefficients = coefficients.length > 1;
    if (breakEven && breakEven < (coefficients[0]?.x ?? 0)) coefficients.unshift({ x: breakEven, y: 0 });
    const charts = [
      draw(
        `Ruin probability at capital ${short(best.capital)}, against retention`,
        PSI,
        probabilities,
        best.probability,
        without.probability,
      ),
      when(hasCoefficients, () =>
        draw(
          "Adjustment coefficient against retention",
          { label: "R" },
          coefficients,
          best.coefficient,
          withoutCoefficient,
        ),
      ),
    ];
    return html`${bestSentence(varied)}${warnings(notes)}${varied.objective === "coefficient" ? charts.reverse() : charts}`;
  }

  override render(): TemplateResult {
    if (!this.answer.scenario.reinsurance) return this.#offer();
    return html`${this.#controls()}${this.job.shown((varied) => this.#charts(varied))}`;
  }
}

customElements.define("ruin-retention-view", RetentionView);
