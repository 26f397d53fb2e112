import { html, type TemplateResult } from "lit";
import type { Series } from "../drawing/series.ts";
import { short } from "../model/format.ts";
import { capitalGrid } from "../model/grids.ts";
import { capitalsOf } from "../model/json.ts";
import { chart } from "../ui/chart.ts";
import { Job } from "../ui/job.ts";
import { inputs, when } from "../ui/part.ts";
import type { Curve } from "./answer.ts";
import { curveWork } from "./curve.ts";
import { formulaSeries } from "./formula-series.ts";
import { View } from "./view.ts";

/** Says from which of the capitals tried a formula stays within 10%. */
export function withinTenPercent({ name, data }: Series): string {
  const known = data.filter((datum) => datum.y && Number.isFinite(datum.y));
  const lastOutside = known.findLastIndex((datum) => Math.abs((datum.y as number) - 1) > 0.1);
  const [from, last] = [known[lastOutside + 1], known.at(-1)];
  if (!last) return `${name} cannot be compared at these capitals.`;
  if (!from) return `${name} is not within 10% at the largest capital tried, ${short(last.x, 2)}.`;
  if (lastOutside < 0)
    return `${name} is within 10% at every capital tried, from ${short(from.x, 2)} to ${short(last.x, 2)}.`;
  return `${name} is within 10% from a capital of about ${short(from.x, 2)}, as far as was tried.`;
}

/** Formula over truth. */
class RatioView extends View {
  static override properties = inputs("drawn", "typical", "heavy");
  declare drawn: string[];
  declare typical: number;
  declare heavy: boolean;
  protected job = new Job<Curve>(this);

  protected compute(): void {
    const grid = capitalGrid(capitalsOf(this.answer.scenario), this.typical, this.heavy ? 100 : 2);
    void this.job.start([this.answer.scenario, this.answer.options.seed, grid], curveWork(this.answer, grid));
  }

  #chart({ grid, points, formulas }: Curve): TemplateResult {
    const truth = (i: number): number => {
      const point = points[i];
      return point && point.upper - point.lower < 0.15 * point.probability ? point.probability : Number.NaN;
    };
    const compared = formulaSeries(
      formulas.filter(({ id }) => this.drawn.includes(id)),
      grid.capitals,
      truth,
    );
    const near: Series = {
      name: "Within 10%",
      kind: "band",
      style: 0,
      data: grid.capitals.map((x) => ({ x, y: 1, low: 0.9, high: 1.1 })),
    };
    const spec = {
      title: "Formula over truth",
      x: { label: "Initial capital", log: grid.log },
      y: { label: "Formula / truth", log: true },
      notes: points.some((_, i) => Number.isNaN(truth(i)))
        ? ["The lines stop where the true probability is 0, or is not known well enough."]
        : [],
    };
    return html`${compared.filter(({ kind }) => kind === "line").map((series) => html`<p>${withinTenPercent(series)}</p>`)}
      ${compared.length ? chart({ ...spec, series: [near, ...compared] }, this.provenance) : html`<p>No formula is about this model, or none is drawn. You can choose one in the list of formulas.</p>`}`;
  }

  override render(): TemplateResult {
    const { value, stale } = this.job;
    return html`${this.job.status()}${when(value?.formulas.length, () => html`<div class=${stale ? "stale" : ""}>${this.#chart(value as Curve)}</div>`)}`;
  }
}

customElements.define("ruin-ratio-view", RatioView);
