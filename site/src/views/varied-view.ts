import { html, type TemplateResult } from "lit";
import type { Axis, Series } from "../drawing/series.ts";
import { short } from "../model/format.ts";
import { capitalsOf, withValue } from "../model/json.ts";
import { hasValues } from "../model/sentences.ts";
import type { Formula } from "../ruin.ts";
import { chart } from "../ui/chart.ts";
import { Job, type Work } from "../ui/job.ts";
import { inputs, warnings, when } from "../ui/part.ts";
import { chartOptions, datumOf, gapNotes, PSI } from "./answer.ts";
import { formulaNotes, formulaSeries } from "./formula-series.ts";
import { type Varied, vary } from "./varied.ts";
import { View } from "./view.ts";

/** The points of a curve that takes one run for each. */
export const POINTS = 11;
const POINT_SECONDS = 4;

/** ψ at the first capital against one number of the scenario. */
export abstract class VariedView extends View {
  static override properties = inputs("drawn");
  declare drawn: string[];
  protected job = new Job<Varied[]>(this);

  /** The first curve grows point by point. A later one takes its place only when it is whole. */
  protected oneByOne(path: string, values: number[]): Work<Varied[]> {
    const { scenario, options } = this.answer;
    const first = this.job.value === undefined;
    return (signal, report) =>
      vary(
        values,
        (value) => withValue(scenario, path, value),
        chartOptions(options, signal, POINT_SECONDS),
        first ? report : () => {},
      );
  }

  protected chart(x: Axis, extra: Series[], scale: (series: Series[]) => Axis = () => PSI): TemplateResult {
    const varied = this.job.value ?? [];
    const formulas = this.answer.formulas
      .filter(({ id }) => this.drawn.includes(id))
      .map((formula): Formula => {
        const along = varied.map((each) => each.formulas?.find(({ id }) => id === formula.id));
        return {
          ...formula,
          applies: along.every((each) => each?.applies !== false),
          values: along.map((each) => each?.values[0] ?? null),
        };
      });
    const series: Series[] = [
      {
        name: "True probability",
        kind: "line",
        style: 0,
        data: varied.map(({ x, point }) => (point ? datumOf(x, point) : { x, y: null })),
      },
      ...formulaSeries(
        formulas.filter(hasValues),
        varied.map((each) => each.x),
      ),
      ...extra,
    ];
    const title = `Ruin probability at capital ${short(capitalsOf(this.answer.scenario)[0] ?? 0)}, against ${x.label.toLowerCase()}`;
    const notes = [...gapNotes(varied, `${x.label.toLowerCase()}:`), ...formulaNotes(formulas)];
    const refused = varied.find(({ problem }) => problem);
    return html`${this.job.status()}
      ${warnings(refused ? [`Values such as ${short(refused.x)} are left out. ${refused.problem}`] : [])}
      ${when(varied.length, () => html`<div class=${this.job.stale ? "stale" : ""}>${chart({ title, x, y: scale(series), series, notes }, this.provenance)}</div>`)}`;
  }
}
