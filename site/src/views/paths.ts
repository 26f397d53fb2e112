import { html, type TemplateResult } from "lit";
import { count, short, significant, supportedDigits } from "../model/format.ts";
import { timeUnit } from "../model/json.ts";
import { inWords } from "../model/messages.ts";
import type { Distribution, Ruins } from "../ruin.ts";
import { chart } from "../ui/chart.ts";
import { Job } from "../ui/job.ts";
import { warnings, when } from "../ui/part.ts";
import { atFirstCapital } from "./answer.ts";
import { areDwarfed, pathsChart, ruinsOf } from "./ruins.ts";
import { View } from "./view.ts";

function mean({ mean: value, meanError }: Distribution): string {
  if (value === null) return "an infinite mean";
  if (meanError === null) return "a mean too erratic to estimate";
  return `a mean of ${significant(value, supportedDigits(value, 2 * meanError, 4))}`;
}

/** Sample paths, and when and how deep ruin is. */
class PathsView extends View {
  static override properties = { brief: { type: Boolean } };
  /** Only the paths, for the first screen. */
  declare brief: boolean;
  protected job = new Job<Ruins>(this);

  protected compute(): void {
    const { scenario, options } = this.answer;
    void this.job.start([atFirstCapital(scenario), options.seed], (signal) =>
      ruinsOf(this.answer, signal, this.brief ? "paths" : "ruins"),
    );
  }

  #paths(ruins: Ruins, closeUp = false): TemplateResult {
    const notes = this.brief && ruins.ruined.length === 0 ? ruins.warnings : [];
    return chart({ ...pathsChart(ruins, this.answer.scenario, closeUp), notes }, this.provenance);
  }

  #law(title: string, label: string, law: Distribution): TemplateResult {
    const [median = 0, top = 0] = [law.quantiles[49], law.quantiles.at(-1)];
    const data = law.quantiles.map((x, i) => ({ x, y: law.levels[i] }));
    const x = { label, log: median > 0 && top > 12 * median };
    return html`<div>${chart({ title, x, y: { label: "Share of ruins" }, series: [{ name: "Distribution function", kind: "line", style: 0, data }] }, this.provenance)}
      <p>It has a median of ${short(median, 2)} and ${mean(law)}.</p></div>`;
  }

  override render(): TemplateResult {
    const { value: ruins, stale, error, busy } = this.job;
    if (this.brief && error) return html`<p class="help">No paths are drawn: ${inWords(error)}</p>`;
    if (!ruins || error) return html`<div class="awaited">${this.job.status()}</div>`;
    if (this.brief)
      return html`<div class=${stale ? "stale" : ""} aria-busy=${busy}>${this.#paths(ruins, areDwarfed(ruins))}</div>`;
    const { time, deficit } = ruins;
    return html`${this.job.status()}<div class=${stale ? "stale" : ""}>${warnings(ruins.warnings)}${this.#paths(ruins)}
      ${when(areDwarfed(ruins), () => this.#paths(ruins, true))}
      ${when(
        time && deficit,
        () => html`<div class="pair">
          ${this.#law("The time of ruin, given ruin", `Time, in ${timeUnit(this.answer.scenario)}s`, time as Distribution)}
          ${this.#law("The deficit, given ruin", "Deficit", deficit as Distribution)}</div>
        <p class="help">From weighted paths, worth ${count(Math.round(ruins.effectivePaths))} ruins of equal weight.</p>`,
      )}</div>`;
  }
}

customElements.define("ruin-paths-view", PathsView);
