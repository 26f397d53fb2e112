import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Param } from "../model/catalogue.ts";
import { count } from "../model/format.ts";
import type { Json } from "../model/json.ts";
import { detailOf } from "../model/messages.ts";
import { type Reading, readList, readNumber, readRows, readShare } from "../model/typed.ts";
import type { RuinError } from "../ruin.ts";
import { inputs, Part, textOf, when } from "../ui/part.ts";
import { type Slider, sliderFor } from "./slider.ts";

/** What a field reports: a new value, or that its text cannot be read. */
export interface Edit {
  path: string;
  value?: Json;
  unreadable?: boolean;
  /** It comes from a slider, so more are likely to follow at once. */
  sliding?: boolean;
}

const LONGEST_TYPED_LIST = 100;
const ENDLESS = /^(|∞|inf\w*|for ?ever)$/i;
/** These are spoken of in per cent. */
const SHARES = ["loading", "interest"];
let lastId = 0;

function asText(value: Json | undefined): string {
  if (!Array.isArray(value)) return value === undefined || value === null || value === "infinite" ? "" : String(value);
  return value.map((item) => (Array.isArray(item) ? item.join(" ") : item)).join(Array.isArray(value[0]) ? "\n" : ", ");
}

/** A number, a list or a matrix as text. It keeps what was typed until the value is changed from outside. */
class Field extends Part {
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
  #lastFinite: Json = 10;

  get unreadable(): boolean {
    return this.#reading.problem !== undefined;
  }

  /** Drops what was typed. */
  reset(): void {
    [this.#text, this.#reading, this.#sent] = [asText(this.value), {}, this.value];
    this.#slider = sliderFor(this.param, this.value === "infinite" ? this.#lastFinite : this.value);
    this.requestUpdate();
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has("path") || (changed.has("value") && this.value !== this.#sent)) this.reset();
    if (typeof this.value === "number") this.#lastFinite = this.value;
  }

  #read(text: string): Reading<Json> {
    const { key, kind, optional } = this.param;
    if (kind === "horizon" && ENDLESS.test(text.trim())) return { value: "infinite" };
    if (text.trim() === "" && optional) return {};
    if (kind === "numbers") return readList(text);
    return kind === "matrix" ? readRows(text) : SHARES.includes(key) ? readShare(text) : readNumber(text);
  }

  #enter(text: string, typed: boolean): void {
    [this.#text, this.#reading] = [text, this.#read(text)];
    if (!this.unreadable) this.#sent = this.#reading.value;
    if (typed && !this.unreadable) this.#slider = sliderFor(this.param, this.#reading.value) ?? this.#slider;
    this.emit<Edit>("edit", {
      path: this.path,
      value: this.#reading.value,
      unreadable: this.unreadable,
      sliding: !typed,
    });
    this.requestUpdate();
  }

  #endless(event: Event): void {
    this.#enter((event.target as HTMLInputElement).checked ? "" : String(this.#lastFinite), true);
  }

  #input(invalid: boolean): TemplateResult {
    const type = (event: Event): void => this.#enter(textOf(event), true);
    const about = `${this.#id}-about`;
    if (this.param.kind === "matrix") {
      return html`<textarea id=${this.#id} name=${this.path} rows="3" aria-invalid=${invalid} aria-describedby=${about}
        .value=${live(this.#text)} @input=${type}></textarea>`;
    }
    const long = Array.isArray(this.value) && this.value.length > LONGEST_TYPED_LIST;
    const text = long ? `${count((this.value as Json[]).length)} values` : this.#text;
    return html`<input id=${this.#id} name=${this.path} autocomplete="off" spellcheck="false" aria-invalid=${invalid}
      aria-describedby=${about} ?readonly=${long}
      placeholder=${this.param.kind === "horizon" ? "for ever" : this.param.optional ? "none" : nothing} .value=${live(text)} @input=${type}>`;
  }

  override render(): TemplateResult {
    const problem = this.#reading.problem ?? this.problem;
    const slider = this.slides === false ? undefined : this.#slider;
    const slide = (event: Event): void => this.#enter(String(slider?.valueAt(Number(textOf(event)))), false);
    const several = Array.isArray(this.value) && this.value.length > 1;
    return html`<div class="field ${this.param.kind} ${this.path === "capital" ? "capital" : ""} ${several ? "list" : ""}">
      <label for=${this.#id}>${this.param.label}</label>
      ${this.#input(Boolean(problem))}
      ${when(
        slider,
        () => html`<input type="range" min="0" max="100" aria-label="${this.param.label}, slider" aria-valuetext=${this.#text || String(this.value ?? 0)}
          .value=${String(this.value === "infinite" ? 100 : slider?.placeOf(Number([this.value ?? 0].flat()[0])))} @input=${slide}>`,
      )}
      ${when(
        this.param.kind === "horizon",
        () =>
          html`<label class="check"><input type="checkbox" .checked=${live(this.value === "infinite")} @change=${this.#endless}>For ever</label>`,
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

export const fieldsIn = (root: ParentNode): Field[] => [...root.querySelectorAll<Field>("ruin-field")];

export function field(
  param: Param,
  path: string,
  value: Json | undefined,
  problem?: string,
  slides = true,
): TemplateResult {
  return html`<ruin-field .param=${param} .path=${path} .value=${value} .problem=${problem} .slides=${slides}></ruin-field>`;
}

/** A number that belongs to a view, and not to the scenario. If it is optional, an empty field gives 0. */
export function setting(
  label: string,
  value: number | undefined,
  set: (value: number) => void,
  { problem, optional }: { problem?: string; optional?: boolean } = {},
): TemplateResult {
  const param: Param = { key: label, label, kind: "number", range: { min: 0, max: 1e100 }, example: 0, optional };
  const edit = (event: CustomEvent<Edit>): void => {
    event.stopPropagation();
    if (!event.detail.unreadable) set((event.detail.value ?? 0) as number);
  };
  return html`<div class="setting" @edit=${edit}>${field(param, label, value, problem, false)}</div>`;
}
