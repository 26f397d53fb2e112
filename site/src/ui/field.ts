import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { type Edit, withoutText } from "../document/edits.ts";
import type { Stored } from "../document/stored.ts";
import type { Param } from "../model/catalogue.ts";
import { count } from "../model/format.ts";
import type { Json } from "../model/json.ts";
import { detailOf } from "../model/messages.ts";
import { type Reading, readList, readNumber, readRows, readShare } from "../model/typed.ts";
import type { RuinError } from "../ruin.ts";
import { Follower } from "./follower.ts";
import { inputs, textOf, when } from "./part.ts";
import { type Slider, sliderFor } from "./slider.ts";

const LONGEST_TYPED_LIST = 100;
const INFINITE = /^(|∞|inf\w*|for ?ever)$/i;
/** These are spoken of in per cent. */
const SHARES = ["loading", "interest", "inflation"];
const LAST_PLACE = 100;
let lastId = 0;

function asText(value: Json | undefined): string {
  if (!Array.isArray(value)) return value === undefined || value === null || value === "infinite" ? "" : String(value);
  return value.map((item) => (Array.isArray(item) ? item.join(" ") : item)).join(Array.isArray(value[0]) ? "\n" : ", ");
}

/** A number, a list or a matrix as text. It sends an edit event for a value, and puts text that is none into the document. */
class Field extends Follower {
  static override properties = inputs("param", "path", "value", "problem", "slides");
  declare param: Param;
  declare path: string;
  declare value?: Json;
  /** The engine's objection to the value. */
  declare problem?: string;
  declare slides: boolean;
  #id = `field${++lastId}`;
  #text = "";
  #reading: Reading<Json> = {};
  #sent: unknown = Symbol();
  #slider?: Slider;
  #place = 0;
  /** A finger is on the slider, so only that may move it. */
  #held = false;
  #lastFinite: Json = 10;

  protected followed({ unreadable }: Stored): unknown[] {
    return [unreadable?.[this.path]];
  }

  #placeOf(value: Json | undefined): number {
    return value === "infinite" ? LAST_PLACE : (this.#slider?.placeOf(Number([value ?? 0].flat()[0])) ?? Number.NaN);
  }

  /** A slider keeps its range while that holds the value, unless the value was typed. */
  #placeSlider(value: Json | undefined, typed: boolean): void {
    if (this.#held) return;
    const place = this.#placeOf(value);
    if (typed || !this.#slider || !(place >= 0 && place <= LAST_PLACE) || (Array.isArray(value) && value.length > 1))
      this.#slider =
        sliderFor(this.param, value === "infinite" ? this.#lastFinite : value) ?? (typed ? this.#slider : undefined);
    this.#place = this.#placeOf(value);
  }

  protected override willUpdate(changed: PropertyValues): void {
    const unreadable = this.stored.unreadable?.[this.path];
    const wasDropped = unreadable === undefined && this.#reading.problem !== undefined;
    if (changed.has("path") || (changed.has("value") && this.value !== this.#sent) || wasDropped) {
      [this.#text, this.#reading, this.#sent] = [asText(this.value), {}, this.value];
      this.#placeSlider(this.value, false);
    }
    if (unreadable !== undefined) [this.#text, this.#reading] = [unreadable, this.#read(unreadable)];
    if (typeof this.value === "number") this.#lastFinite = this.value;
  }

  #read(text: string): Reading<Json> {
    const { key, kind, optional } = this.param;
    if (kind === "horizon" && INFINITE.test(text.trim())) return { value: "infinite" };
    if (text.trim() === "" && optional) return {};
    if (kind === "numbers") return readList(text);
    return kind === "matrix" ? readRows(text) : SHARES.includes(key) ? readShare(text) : readNumber(text);
  }

  #enter(text: string, sliding = false): void {
    const [{ path, store, stored }, { value, problem, note }] = [this, this.#read(text)];
    [this.#text, this.#reading] = [text, { value, problem, note: sliding ? undefined : note }];
    this.requestUpdate();
    if (problem) {
      store.change({ unreadable: { ...stored.unreadable, [path]: text } });
      return;
    }
    if (stored.unreadable?.[path] !== undefined) store.change(withoutText(stored, (name) => name === path));
    this.#sent = value;
    if (!sliding) this.#placeSlider(value, true);
    this.emit<Edit>("edit", { path, value, sliding });
  }

  #input(invalid: boolean): TemplateResult {
    const type = (event: Event): void => this.#enter(textOf(event));
    const about = `${this.#id}-about`;
    if (this.param.kind === "matrix") {
      return html`<textarea id=${this.#id} name=${this.path} rows="3" aria-invalid=${invalid} aria-describedby=${about}
        .value=${live(this.#text)} @input=${type}></textarea>`;
    }
    const long = Array.isArray(this.value) && this.value.length > LONGEST_TYPED_LIST;
    const text = long ? `${count((this.value as Json[]).length)} values` : this.#text;
    return html`<input id=${this.#id} name=${this.path} autocomplete="off" spellcheck="false" aria-invalid=${invalid}
      aria-describedby=${about} ?readonly=${long}
      placeholder=${this.param.kind === "horizon" ? "infinite" : this.param.optional ? (this.param.empty ?? "none") : nothing} .value=${live(text)} @input=${type}>`;
  }

  #range(slider: Slider): TemplateResult {
    const slide = (event: Event): void => {
      this.#place = Number(textOf(event));
      this.#enter(String(slider.valueAt(this.#place)), true);
    };
    const hold = (): void => {
      this.#held = true;
    };
    const release = (): void => {
      this.#held = false;
      if (slider.valueAt(this.#place) !== [this.value].flat()[0]) this.#placeSlider(this.value, false);
      this.requestUpdate();
    };
    return html`<input type="range" min="0" max=${LAST_PLACE} aria-label="${this.param.label}, slider" aria-valuetext=${this.#text || String(this.value ?? 0)}
      .value=${live(String(Math.round(this.#place)))} @input=${slide} @pointerdown=${hold} @pointerup=${release} @pointercancel=${release}>`;
  }

  override render(): TemplateResult {
    const problem = this.#reading.problem ?? this.problem;
    const several = Array.isArray(this.value) && this.value.length > 1;
    const setInfinite = (event: Event): void =>
      this.#enter((event.target as HTMLInputElement).checked ? "" : String(this.#lastFinite));
    return html`<div class="field ${this.param.kind} ${this.path === "capital" ? "capital" : ""} ${several ? "list" : ""}">
      <label for=${this.#id}>${this.param.label}</label>
      ${this.#input(Boolean(problem))}
      ${this.slides && this.#slider ? this.#range(this.#slider) : nothing}
      ${when(
        this.param.kind === "horizon",
        () =>
          html`<label class="check"><input type="checkbox" .checked=${live(this.value === "infinite")} @change=${setInfinite}>Infinite</label>`,
      )}
      <div id="${this.#id}-about" class="about">
        ${when(problem, () => html`<p class="problem" role="alert">${problem}</p>`)}
        ${when(this.#reading.note, () => html`<p class="reading">${this.#reading.note}</p>`)}
        ${when(this.param.help, () => html`<p class="help">${this.param.help}</p>`)}
      </div>
    </div>`;
  }
}

customElements.define("ruin-field", Field);

/** The engine's objection to a field, if it has one, as a sentence. */
export function problemWith(field: string, error?: RuinError): string | undefined {
  return field && error?.field === field ? detailOf(error) : undefined;
}

export function field(
  param: Param,
  path: string,
  value: Json | undefined,
  problem?: string,
  slides = true,
): TemplateResult {
  return html`<ruin-field .param=${param} .path=${path} .value=${value} .problem=${problem} .slides=${slides}></ruin-field>`;
}

/** A number that is no part of the scenario. */
export interface Setting {
  label: string;
  /** It begins with one of OUTSIDE_FORM. */
  name: string;
  value?: number;
  optional?: boolean;
  problem?: string;
  empty?: string;
}

export function setting(
  { label, name, value, optional, problem, empty }: Setting,
  set: (value?: number) => void,
): TemplateResult {
  const key = name.slice(name.indexOf(":") + 1);
  const param: Param = { key, label, kind: "number", range: { min: 0, max: 1e100 }, example: 0, optional, empty };
  const edit = (event: CustomEvent<Edit>): void => {
    event.stopPropagation();
    set(event.detail.value as number | undefined);
  };
  return html`<div class="setting" @edit=${edit}>${field(param, name, value, problem, false)}</div>`;
}
