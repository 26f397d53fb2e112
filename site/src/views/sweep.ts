import { html, type TemplateResult } from "lit";
import type { Axis, Series } from "../drawing/series.ts";
import { setting } from "../form/field.ts";
import { rangeAround, type Sweep } from "../form/slider.ts";
import { type NumberField, numberFields } from "../model/catalogue.ts";
import { short } from "../model/format.ts";
import { span } from "../model/grids.ts";
import { capitalsOf, isEndless, timeUnit, withValue } from "../model/json.ts";
import { hasValues } from "../model/sentences.ts";
import type { Formula } from "../ruin.ts";
import { chart } from "../ui/chart.ts";
import { Job, type Work } from "../ui/job.ts";
import { inputs, select, warnings, when } from "../ui/part.ts";
import { formulaSeries } from "./capital.ts";
import { alongHorizon, chartOptions, datumOf, isSolved, PSI, type Varied, View, vary } from "./view.ts";

const POINTS = 11;

/** ψ at the first capital against one number of the scenario. */
abstract class VariedView extends View {
  static override properties = inputs("drawn");
  declare drawn: string[];
  protected job = new Job<Varied[]>(this);
  #wanted = POINTS;

  protected follow(path: string, { low, high, geometric }: Sweep, whole = false): void {
    const { scenario, options } = this.answer;
    const values = [...new Set(span(low, high, POINTS, geometric).map((value) => (whole ? Math.round(value) : value)))];
    this.#wanted = values.length;
    void this.job.start([scenario, options.seed, path, values], this.work(path, values));
  }

  protected work(path: string, values: number[]): Work<Varied[]> {
    const { scenario, options } = this.answer;
    return (signal, report) =>
      vary(values, (value) => withValue(scenario, path, value), chartOptions(options, signal, 4), report);
  }

  protected chart(x: Axis, extra: Series[]): TemplateResult {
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
    const refused = varied.find(({ problem }) => problem);
    return html`${this.job.status(this.job.stale ? 0 : varied.length / this.#wanted)}
      ${warnings(refused ? [`Values such as ${short(refused.x)} are left out. ${refused.problem}`] : [])}
      ${when(varied.length, () => html`<div class=${this.job.stale ? "stale" : ""}>${chart({ title, x, y: PSI, series }, this.provenance)}</div>`)}`;
  }
}

class HorizonView extends VariedView {
  protected compute(): void {
    const { scenario } = this.answer;
    if (scenario.model === "equilibrium") return;
    const whole = scenario.model === "discrete";
    const high = isEndless(scenario) ? 100 : 2 * (scenario.horizon as number);
    this.follow("horizon", { low: whole ? 1 : high / 50, high, geometric: !whole }, whole);
  }

  protected override work(path: string, horizons: number[]): Work<Varied[]> {
    const { scenario, options } = this.answer;
    if (scenario.model !== "continuous" || !isSolved(this.answer)) return super.work(path, horizons);
    const oneByOne = super.work(path, horizons);
    // If the longest horizon is refused, the others may still be had.
    return (signal, report) =>
      alongHorizon(horizons, scenario, chartOptions(options, signal)).catch(() => oneByOne(signal, report));
  }

  override render(): TemplateResult {
    const { scenario, result } = this.answer;
    if (scenario.model === "equilibrium") return html`<p>This model is stated for an infinite horizon only.</p>`;
    const forEver: Series = {
      name: "For ever",
      kind: "rule",
      style: 5,
      data: [{ x: 100, y: result.points[0]?.probability }],
    };
    return this.chart({ label: `Horizon, in ${timeUnit(scenario)}s` }, isEndless(scenario) ? [forEver] : []);
  }
}

class SweepView extends VariedView {
  #path = "interest";
  #ends: Partial<Sweep> = {};

  get #field(): NumberField {
    const all = numberFields(this.answer.scenario);
    return (all.find(({ path }) => path === this.#path) ??
      all.find(({ path }) => path !== "horizon") ??
      all[0]) as NumberField;
  }

  get #range(): Sweep {
    const range = { ...rangeAround(this.#field.param, this.#field.value), ...this.#ends };
    return { ...range, geometric: range.geometric && range.low > 0 && range.high > 0 };
  }

  protected compute(): void {
    if (this.#field) this.follow(this.#field.path, this.#range, this.#field.param.range.whole);
  }

  #change(path: string, ends: Partial<Sweep>): void {
    [this.#path, this.#ends] = [path, ends];
    this.requestUpdate();
  }

  override render(): TemplateResult {
    if (!this.#field) return html`<p>This scenario has no single number to vary.</p>`;
    const { path, label, value } = this.#field;
    const { low, high, geometric } = this.#range;
    const choices = numberFields(this.answer.scenario).map((each): [string, string] => [each.path, each.label]);
    const present: Series = {
      name: "Your value",
      kind: "mark",
      style: 0,
      data: [{ x: value, y: this.answer.result.points[0]?.probability }],
    };
    return html`<div class="controls">
        ${select("Vary", choices, path, (next) => this.#change(next, {}))}
        ${setting("From", this.#ends.low ?? Number(low.toPrecision(3)), (next) => this.#change(path, { ...this.#ends, low: next }))}
        ${setting("To", this.#ends.high ?? Number(high.toPrecision(3)), (next) => this.#change(path, { ...this.#ends, high: next }))}
      </div>${this.chart({ label, log: geometric }, [present])}`;
  }
}

customElements.define("ruin-horizon-view", HorizonView);
customElements.define("ruin-sweep-view", SweepView);
