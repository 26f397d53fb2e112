import { html, type TemplateResult } from "lit";
import { api } from "../api.ts";
import type { Series } from "../drawing/series.ts";
import { count, short, significant, supportedDigits } from "../model/format.ts";
import { asScenario, timeUnit } from "../model/json.ts";
import type { Distribution, Path, Ruins } from "../ruin.ts";
import { chart } from "../ui/chart.ts";
import { Job } from "../ui/job.ts";
import { warnings, when } from "../ui/part.ts";
import { atFirstCapital, chartOptions, View } from "./view.ts";

function mean({ mean: value, meanError }: Distribution): string {
  if (value === null) return "an infinite mean";
  if (meanError === null) return "a mean too erratic to estimate";
  return `a mean of ${significant(value, supportedDigits(value, 2 * meanError, 4))}`;
}

/** Sample paths, and when and how deep ruin is. */
class PathsView extends View {
  protected job = new Job<Ruins>(this);

  protected compute(): void {
    const [scenario, { options }] = [atFirstCapital(this.answer.scenario), this.answer];
    void this.job.start([scenario, options.seed], (signal) =>
      api.ruins(asScenario(scenario), chartOptions(options, signal, 5)),
    );
  }

  #paths({ typical, ruined, capital, checks }: Ruins): TemplateResult {
    const unit = timeUnit(this.answer.scenario);
    const line =
      (name: string, style: number, faint: boolean) =>
      (path: Path): Series => ({
        name,
        style,
        faint,
        kind: "path",
        data: path.times.map((x, i) => ({ x, y: path.reserves[i] })),
      });
    const ends = [...typical, ...ruined]
      .filter((path) => path.ruined)
      .map((path) => ({ x: path.times.at(-1) ?? 0, y: path.reserves.at(-1) }));
    const series: Series[] = [
      ...typical.map(line("Typical paths", 0, true)),
      ...ruined.map(line("Paths drawn given ruin, however rare that is", 1, false)),
      { name: "Ruin", kind: "cross", style: 5, data: ends },
      { name: "Zero", kind: "rule", style: 5, data: [{ x: 0, y: 0 }] },
    ];
    if (checks) series.push({ name: "Checks", kind: "upright", style: 2, data: checks.map((x) => ({ x })) });
    const draw = (title: string, shown: Series[]): TemplateResult =>
      chart({ title, x: { label: `Time, in ${unit}s` }, y: { label: "Reserve" }, series: shown }, this.provenance);
    const reach = (paths: Path[]): number => Math.max(...paths.map((path) => Math.max(...path.reserves.map(Math.abs))));
    const dwarfed = ruined.length > 0 && reach(typical) > 20 * reach(ruined);
    return html`${draw(`The reserve, from a capital of ${short(capital)}`, series)}
      ${when(dwarfed, () => draw("The paths that end in ruin, close up", series.slice(typical.length)))}`;
  }

  #law(title: string, label: string, law: Distribution): TemplateResult {
    const [median = 0, top = 0] = [law.quantiles[49], law.quantiles.at(-1)];
    const data = law.quantiles.map((x, i) => ({ x, y: law.levels[i] }));
    const x = { label, log: median > 0 && top > 12 * median };
    return html`<div>${chart({ title, x, y: { label: "Share of ruins" }, series: [{ name: "Distribution function", kind: "line", style: 0, data }] }, this.provenance)}
      <p>It has a median of ${short(median, 2)} and ${mean(law)}.</p></div>`;
  }

  override render(): TemplateResult {
    const ruins = this.job.value;
    if (!ruins) return html`${this.job.status()}`;
    const { time, deficit } = ruins;
    return html`${this.job.status()}<div class=${this.job.stale ? "stale" : ""}>${warnings(ruins.warnings)}${this.#paths(ruins)}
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
