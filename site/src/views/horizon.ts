import { html, type TemplateResult } from "lit";
import type { Axis, Series } from "../drawing/series.ts";
import { span } from "../model/grids.ts";
import { isEndless, type JsonObject, timeUnit } from "../model/json.ts";
import type { Distribution } from "../ruin.ts";
import { chartOptions, isSolved, PSI } from "./answer.ts";
import { ruinsOf } from "./ruins.ts";
import { alongHorizon } from "./varied.ts";
import { POINTS, VariedView } from "./varied-view.ts";

/** Without times of ruin to go by, an endless horizon is shown this far. */
const FALLBACK_END = 100;
/** The chart starts where this share of the ruins has come, and goes this many times past nearly all of them. */
const EARLY_SHARE = 0.02;
const BEYOND = 2;
/** Even steps show an onset of ruin down to this part of the chart. */
const EARLIEST_SEEN = 100;
/** Points that one solution gives at no further cost. */
const SOLVED_POINTS = 21;
/** A formula that is more times the truth than this needs a logarithmic scale. */
const WIDEST_LINEAR = 3;

/** Horizons that cover the times at which ruin happens, and the scenario's own. */
function horizonsFor(scenario: JsonObject, points: number, time?: Distribution | null): number[] {
  const early = time?.quantiles[time.levels.findIndex((level) => level >= EARLY_SHARE)];
  const end = isEndless(scenario)
    ? BEYOND * (time?.quantiles.at(-1) || FALLBACK_END)
    : BEYOND * (scenario.horizon as number);
  const first = Math.min(early || end / 50, end / 8);
  // The answer's own solution holds even steps up to its horizon. Only a far earlier onset of ruin needs geometric ones.
  const even = !isEndless(scenario) && first * EARLIEST_SEEN > end;
  const all = even ? span(end / (points - 1), end, points - 1, false) : span(first, end, points, true);
  return scenario.model === "discrete" ? [...new Set(all.map((horizon) => Math.max(1, Math.round(horizon))))] : all;
}

function heightScale([truth, ...others]: Series[]): Axis {
  const highest = (series?: Series): number => Math.max(0, ...(series?.data.map(({ y }) => y ?? 0) ?? []));
  return others.some((series) => highest(series) > WIDEST_LINEAR * highest(truth))
    ? PSI
    : { label: PSI.label, covers: [0] };
}

class HorizonView extends VariedView {
  protected compute(): void {
    const { answer } = this;
    const { scenario, options } = answer;
    if (scenario.model === "equilibrium") return;
    const atOnce = scenario.model === "continuous" && isSolved(answer);
    void this.job.start([scenario, options.seed], async (signal, report) => {
      const ruins = await ruinsOf(answer, signal).catch(() => undefined);
      const oneByOne = () => this.oneByOne("horizon", horizonsFor(scenario, POINTS, ruins?.time))(signal, report);
      if (!atOnce) return oneByOne();
      // If the longest horizon is refused, the others may still be had.
      return alongHorizon(
        horizonsFor(scenario, SOLVED_POINTS, ruins?.time),
        scenario,
        chartOptions(options, signal),
      ).catch(oneByOne);
    });
  }

  override render(): TemplateResult {
    const { scenario, result } = this.answer;
    if (scenario.model === "equilibrium") return html`<p>This model is stated for an infinite horizon only.</p>`;
    const y = result.points[0]?.probability;
    const first = this.job.value?.[0]?.x ?? 1;
    const last = this.job.value?.at(-1)?.x ?? 1;
    const own: Series = isEndless(scenario)
      ? { name: "For ever", kind: "rule", style: 5, data: [{ x: last, y }] }
      : { name: "Your horizon", kind: "mark", style: 0, data: [{ x: scenario.horizon as number, y }] };
    return this.chart(
      {
        label: `Horizon, in ${timeUnit(scenario)}s`,
        log: last > SOLVED_POINTS * first,
        whole: scenario.model === "discrete",
      },
      [own],
      heightScale,
    );
  }
}

customElements.define("ruin-horizon-view", HorizonView);
