import { html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { OUTSIDE_FORM, withSettings } from "../document/edits.ts";
import type { Store } from "../document/store.ts";
import { type AxisChoice, axisKey, problemWithRange, type Side, typedAxis } from "../drawing/axes.ts";
import type { ChartSpec } from "../drawing/series.ts";
import { isObject } from "../model/json.ts";
import { setting } from "./field.ts";
import { when } from "./part.ts";

function axisControls(spec: ChartSpec, side: Side, store: Store): TemplateResult {
  const { settings = {} } = store.value;
  const [key, typed] = [axisKey(spec.id, side), typedAxis(settings, spec.id, side)];
  const choose = (change: AxisChoice): void => {
    const axes = { ...(isObject(settings.axes) ? settings.axes : {}), [key]: { ...typed, ...change } };
    store.change(withSettings(store.value, { axes }));
  };
  const end = (label: string, name: "min" | "max"): TemplateResult =>
    setting(
      { label, name: `${OUTSIDE_FORM.view}${key}.${name}`, value: typed[name], optional: true, empty: "auto" },
      (value) => choose({ [name]: value }),
    );
  const log = typed.log ?? Boolean(spec[side].log);
  const problem = problemWithRange({ ...typed, log });
  return html`<fieldset class="axis"><legend>${spec[side].label}</legend><div class="controls">
      <label class="check"><input type="checkbox" .checked=${live(log)} @change=${() => choose({ log: !log })}>Logarithmic</label>
      ${end("From", "min")}${end("To", "max")}</div>
    ${when(problem, () => html`<p class="problem" role="alert">${problem}</p>`)}</fieldset>`;
}

/** The controls for the scale and the range of a chart's two axes. */
export const axesControls = (spec: ChartSpec, store: Store): TemplateResult =>
  html`${axisControls(spec, "x", store)}${axisControls(spec, "y", store)}`;
