import { html, type TemplateResult } from "lit";
import { call } from "../api.ts";
import type { Series } from "../drawing/series.ts";
import { capitalGrid } from "../model/grids.ts";
import { capitalsOf, type JsonObject, withValue } from "../model/json.ts";
import type { Point, Result } from "../ruin.ts";
import { chart } from "../ui/chart.ts";
import { Job } from "../ui/job.ts";
import { inputs } from "../ui/part.ts";
import { inputCell, pointCell, table } from "../ui/table.ts";
import { chartOptions, datumOf, gapNotes, PSI } from "./answer.ts";
import { View } from "./view.ts";

const NAMES = ["Ruin at a check", "Ruin at any time"];

/** For each of the two, the points at the scenario's capitals and then along a grid. */
type Compared = Point[][];

/** Ruin at the checks beside ruin in continuous time. */
class ChecksView extends View {
  static override properties = inputs("typical");
  declare typical: number;
  protected job = new Job<Compared>(this);

  protected compute(): void {
    const { scenario, options } = this.answer;
    const own = capitalsOf(scenario);
    const capital = [...new Set([...own, ...capitalGrid(own, this.typical).capitals])];
    const points = async (model: JsonObject, signal: AbortSignal): Promise<Point[]> =>
      (await call<Result>("chart", { ...model, capital }, chartOptions(options, signal))).points;
    void this.job.start([scenario, options.seed], (signal) =>
      Promise.all([scenario, withValue(scenario, "checkEvery", undefined)].map((model) => points(model, signal))),
    );
  }

  #compare(both: Compared): TemplateResult {
    const own = capitalsOf(this.answer.scenario);
    const series = both.map((points, style): Series => {
      const data = points.map((point) => datumOf(point.capital, point)).sort((a, b) => a.x - b.x);
      return { name: NAMES[style] as string, kind: "line", style, data };
    });
    const rows = own.map((capital) => [
      inputCell(capital),
      ...both
        .map((points) => points.find((point) => point.capital === capital))
        .map((point) => (point ? pointCell(point) : "–")),
    ]);
    const along = (both[0] ?? []).map((point) => ({ x: point.capital, point })).sort((a, b) => a.x - b.x);
    const notes = gapNotes(along, "capital");
    const [title, x] = [
      "Ruin with and without checks",
      { label: "Initial capital", log: capitalGrid(own, this.typical).log },
    ];
    return html`${chart({ title, x, y: PSI, series, notes }, this.provenance)}
      ${table({ caption: title, columns: ["Capital", ...NAMES], rows }, this.provenance)}`;
  }

  override render(): TemplateResult {
    return html`<p>A reserve that dips below zero and recovers before the next check is not seen.</p>
      ${this.job.shown((both) => this.#compare(both))}`;
  }
}

customElements.define("ruin-checks-view", ChecksView);
