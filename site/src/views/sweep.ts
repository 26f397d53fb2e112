import { html, type TemplateResult } from "lit";
import type { Series } from "../drawing/series.ts";
import { setting } from "../form/field.ts";
import { rangeAround, type Sweep } from "../form/slider.ts";
import { type NumberField, numberFields } from "../model/catalogue.ts";
import { span } from "../model/grids.ts";
import type { JsonObject } from "../model/json.ts";
import { select } from "../ui/part.ts";
import { POINTS, VariedView } from "./varied-view.ts";

class SweepView extends VariedView {
  get #path(): string {
    return String(this.settings.vary ?? "interest");
  }

  /** Those that were typed, for the field that is varied. */
  get #ends(): Partial<Sweep> {
    const { low, high } = this.#field.path === this.#path ? this.settings : ({} as JsonObject);
    return { ...(typeof low === "number" && { low }), ...(typeof high === "number" && { high }) };
  }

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
    if (!this.#field) return;
    const { path, param } = this.#field;
    const { low, high, geometric } = this.#range;
    const values = [
      ...new Set(span(low, high, POINTS, geometric).map((value) => (param.range.whole ? Math.round(value) : value))),
    ];
    void this.job.start([this.answer.scenario, this.answer.options.seed, path, values], this.oneByOne(path, values));
  }

  #change(path: string, ends: Partial<Sweep>): void {
    if (path !== this.#field.path) this.job.value = undefined; // its points belong on another axis
    this.set({ vary: path, low: ends.low, high: ends.high });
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

customElements.define("ruin-sweep-view", SweepView);
