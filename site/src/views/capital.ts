import { html, type TemplateResult } from "lit";
import type { Series } from "../drawing/series.ts";
import { capitalGrid } from "../model/grids.ts";
import { capitalsOf } from "../model/json.ts";
import { hasValues, leadingFormula } from "../model/sentences.ts";
import type { Formula } from "../ruin.ts";
import { chart } from "../ui/chart.ts";
import { Job } from "../ui/job.ts";
import { inputs, when } from "../ui/part.ts";
import { type Curve, curveWork } from "./curve.ts";
import { type Answer, datumOf, PSI, View } from "./view.ts";

const BANDS = [
  ["interest-lower", "interest-upper", "Bounds ψ⁻ and ψ⁺"],
  ["tail-integral-lower", "tail-integral-upper", "Bounds in the limit"],
] as const;

/** Drawn unless the reader chooses otherwise: the leading formula, and any other with a theorem and something to add. */
export function drawnByDefault(formula: Formula, all: Formula[]): boolean {
  const repeats = formula.quantities.some(({ name, values }) => name === "L_F" && values[0] === 1);
  return formula === leadingFormula(all) || (formula.applies && hasValues(formula) && !repeats);
}

export function formulaSeries(formulas: Formula[], capitals: number[], over?: (i: number) => number): Series[] {
  const heightOf = (formula: Formula | undefined, i: number): number | null => {
    const value = formula?.values[i] ?? null;
    // Above 10 a formula is no probability by any reading, and would only squeeze the chart.
    return value === null || (!over && value > 10) ? null : value / (over?.(i) ?? 1);
  };
  const series: Series[] = [];
  const rest = new Set(formulas);
  for (const [lowerId, upperId, name] of BANDS) {
    const [lower, upper] = [lowerId, upperId].map((id) => formulas.find((formula) => formula.id === id));
    if (!lower || !upper) continue;
    for (const bound of [lower, upper]) rest.delete(bound);
    series.push({
      name,
      kind: "band",
      style: 4,
      data: capitals.map((x, i) => ({ x, low: heightOf(lower, i), high: heightOf(upper, i) })),
    });
  }
  for (const [place, formula] of [...rest].entries()) {
    const name = formula.applies ? formula.name : `${formula.name} (no theorem)`;
    series.push({
      name,
      kind: "line",
      style: 1 + (place % 4),
      data: capitals.map((x, i) => ({ x, y: heightOf(formula, i) })),
    });
  }
  return series;
}

/** ψ against capital: the main chart. */
class CapitalView extends View {
  static override properties = inputs("drawn", "pinned", "typical");
  declare drawn: string[];
  declare pinned?: Answer;
  declare typical: number;
  protected job = new Job<Curve>(this);
  #pinnedCurve = new Job<Curve>(this);

  protected compute(): void {
    const grid = capitalGrid(capitalsOf(this.answer.scenario), this.typical);
    for (const [job, answer] of [
      [this.job, this.answer],
      [this.#pinnedCurve, this.pinned],
    ] as const) {
      if (answer) void job.start([answer.scenario, answer.options.seed, grid], curveWork(answer, grid));
    }
  }

  override render(): TemplateResult {
    const { points } = this.answer.result;
    const curve = this.job.stale && this.job.value?.scenario !== this.answer.scenario ? undefined : this.job.value;
    // Until the curve arrives, the answer's own capitals give the picture.
    const along = curve?.formulas.length
      ? { capitals: curve.grid.capitals, formulas: curve.formulas }
      : { capitals: points.map((point) => point.capital), formulas: this.answer.formulas };
    const line = curve?.points ?? points.toSorted((a, b) => a.capital - b.capital);
    const series: Series[] = [
      { name: "True probability", kind: "line", style: 0, data: line.map((point) => datumOf(point.capital, point)) },
      ...formulaSeries(
        along.formulas.filter((formula) => this.drawn.includes(formula.id)),
        along.capitals,
      ),
      {
        name: "Your capitals, with 95% intervals",
        kind: "dots",
        style: 0,
        data: points.map((point) => datumOf(point.capital, point)),
      },
    ];
    for (const each of series) each.data.sort((a, b) => a.x - b.x);
    const pinned = this.pinned && this.#pinnedCurve.value;
    // A pinned curve that plunges would flatten the present one.
    const floor = 1e-6 * Math.min(...line.map((point) => point.probability || 1));
    const compared = pinned?.points
      .filter((point) => point.probability >= floor)
      .map((point) => datumOf(point.capital, point));
    if (compared) series.push({ name: "Pinned scenario", kind: "line", style: 5, data: compared });
    const x = { label: "Initial capital", log: capitalGrid(capitalsOf(this.answer.scenario), this.typical).log };
    return html`<div aria-busy=${this.job.busy}>${chart({ title: "Ruin probability against capital", x, y: PSI, series }, this.provenance)}</div>
      ${when(this.job.error, () => this.job.status())}`;
  }
}

customElements.define("ruin-capital-view", CapitalView);
