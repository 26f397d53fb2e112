import { html, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { repeat } from "lit/directives/repeat.js";
import type { Edit } from "../document/edits.ts";
import { mayEdit } from "../document/embedding.ts";
import type { Stored } from "../document/stored.ts";
import {
  carried,
  catalogue,
  type Description,
  type Entry,
  entryOf,
  forClaimsOf,
  type Param,
  paramsOf,
  restated,
  type Table,
  tableNamed,
  wayOf,
} from "../model/catalogue.ts";
import { isObject, type Json, type JsonObject, joinPath, OPTIONS, valueAt, withValue } from "../model/json.ts";
import { keyOf } from "../results/work.ts";
import type { RuinError } from "../ruin.ts";
import { field, problemWith } from "../ui/field.ts";
import { Follower } from "../ui/follower.ts";
import { afterPaint } from "../ui/paint.ts";
import { inputs, type Rendered, select, when } from "../ui/part.ts";
import { type Addition, additionsTo, addMenu, isAddition } from "./additions.ts";
import { aboutEntry, reinsuranceCost } from "./facts.ts";
import { Menus } from "./menus.ts";
import { reweighted } from "./weights.ts";

/** These come first, and on a phone before the results. */
const QUESTION = ["capital", "horizon"];

/** The inputs, generated from the catalogue. It owns no values: every change goes out as an edit event. */
class Form extends Follower {
  static override properties = inputs("scenario", "options", "accepted", "description", "error", "editable");
  declare scenario: JsonObject;
  declare options: JsonObject;
  /** The last scenario that the engine accepted, and what it says of that. */
  declare accepted?: JsonObject;
  declare description?: Description;
  declare error?: RuinError;
  /** The fields that may be changed, each with all that it holds. Without it, all. */
  declare editable?: string[];
  /** What a field held before it was switched off, so that switching it on again loses nothing. */
  #earlier = new Map<string, Json>();
  #menus = new Menus(this, (path, value) => this.#set(path, value));
  /** The fields that stay in sight although they are empty: those just added, or being typed in. */
  #added = new Set<string>();
  #optionsOpened = false;

  protected followed({ unreadable }: Stored): unknown[] {
    return [unreadable];
  }

  #set(path: string, value: Json | undefined): void {
    this.emit<Edit>("edit", { path, value });
  }

  #mayEdit(path: string): boolean {
    return mayEdit(path, this.editable);
  }

  #shows(path: string): boolean {
    return this.#mayEdit(path) || Boolean(this.editable?.some((allowed) => allowed.startsWith(`${path}.`)));
  }

  #problem(path: string): string | undefined {
    return problemWith(path.replace(`${OPTIONS}.`, ""), this.error);
  }

  #problemAt(path: string): Rendered {
    return when(this.#problem(path), () => html`<p class="problem" role="alert">${this.#problem(path)}</p>`);
  }

  #selector(object: JsonObject, table: Table, path: string): Rendered {
    return when(table.entries.length > 1 && this.#mayEdit(joinPath(path, table.key)), () =>
      this.#menus.of(object, table, path),
    );
  }

  #isHeldOpen(path: string): boolean {
    return this.#added.has(path) || this.error?.field === path || this.stored.unreadable?.[path] !== undefined;
  }

  #params(object: JsonObject, table: Table, path: string, wanted: (param: Param) => boolean = () => true): unknown {
    const all = paramsOf(table, object);
    const isShown = (param: Param): boolean => {
      const at = joinPath(path, param.key);
      const isNamed = this.editable ? this.#shows(at) : this.#isHeldOpen(at);
      return (
        this.#shows(at) &&
        wanted(param) &&
        (isNamed || !isAddition(param) || (object[param.key] !== undefined && param.choices?.length !== 1))
      );
    };
    return repeat(
      all.filter(isShown),
      (param) => `${object[table.key]}.${param.key}`,
      (param) => this.#removable(param, joinPath(path, param.key), this.#param(param, all, object, path)),
    );
  }

  #remove(path: string, value?: Json): void {
    if (value !== undefined) this.#earlier.set(path, value);
    this.#added.delete(path);
    this.#set(path, undefined);
  }

  #removable(param: Param, path: string, content: unknown): unknown {
    if (!isAddition(param) || param.kind === "nested" || this.editable) return content;
    return html`<div class="added" data-field=${path} @input=${() => this.#added.add(path)}>${content}
      <button class="link" aria-label="Remove: ${param.label}" @click=${() => this.#remove(path)}>Remove</button></div>`;
  }

  /** A part starts as it was left, or from an example. A number starts empty, since no value suits every scale. */
  async #add({ path, param }: Omit<Addition, "group">): Promise<void> {
    if (param.kind === "nested")
      this.#set(path, this.#earlier.get(path) ?? forClaimsOf(this.description, param.example));
    else if (param.choices) this.#set(path, param.choices.at(-1));
    else this.#added.add(path);
    this.requestUpdate();
    await afterPaint();
    this.querySelector<HTMLElement>(`[data-field="${path}"] :is(input, select)`)?.focus();
  }

  #object(object: JsonObject, tableName: string | undefined, path: string): TemplateResult {
    const table = tableNamed(tableName);
    const [entry, note] = [entryOf(table, object), this.#menus.switcher.noteOn(object, path)];
    const details = (): TemplateResult => html`${when(note, () => html`<p class="reading">${note}</p>`)}
      ${when(entry?.ways && this.#mayEdit(path), () => this.#ways(entry as Entry, object, path))}${this.#params(object, table, path)}
      ${when(this.#mayEdit(path), () => aboutEntry(entry, path, this.description))}`;
    return html`${this.#selector(object, table, path)}${this.#problemAt(joinPath(path, table.key))}${when(!this.#menus.isUndiscounted(object, path), details)}`;
  }

  /** The description is of the last valid scenario. It converts nothing that rests on a part which has changed since. */
  #cannotConvert(restsOn: (scenario: JsonObject) => unknown): boolean {
    return this.error !== undefined && keyOf(restsOn(this.scenario)) !== keyOf(restsOn(this.accepted ?? {}));
  }

  #ways(entry: Entry, object: JsonObject, path: string): TemplateResult {
    const choose = (way: string[]): void =>
      this.#set(path, restated(entry, object, way, this.description?.laws[path]?.equivalents));
    const [byMoments = [], ...others] = [entry.ways?.at(-1), ...(entry.ways?.slice(0, -1) ?? [])] as string[][];
    const choice = (way: string[]): TemplateResult =>
      html`<button aria-pressed=${way === wayOf(entry, object)} ?disabled=${this.#cannotConvert((scenario) => valueAt(scenario, path))} @click=${() => choose(way)}>${way.join(", ")}</button>`;
    return html`<div class="ways" role="group" aria-label="Give the distribution by its">${[byMoments, ...others].map(choice)}</div>`;
  }

  #param(param: Param, siblings: Param[], parent: JsonObject, parentPath: string): unknown {
    const path = joinPath(parentPath, param.key);
    const value = parent[param.key];
    const rival = siblings.find((other) => other.instead === param.key || param.instead === other.key);
    if (rival) {
      const yields = value === undefined && (parent[rival.key] !== undefined || !param.instead);
      return yields && this.#shows(joinPath(parentPath, rival.key))
        ? nothing
        : this.#either(param, rival, parent, parentPath);
    }
    switch (param.kind) {
      case "nested":
        return this.#nested(param, value, path);
      case "several":
        return this.#several(param, parent, parentPath);
      case "choice": {
        const choices = (param.choices ?? []).map((choice): [string, string] => [choice, choice]);
        return html`${select(param.label, choices, String(value ?? param.example), (choice) => this.#set(path, choice))}
          ${this.#problemAt(path)}${when(param.help, () => html`<p class="help">${param.help}</p>`)}`;
      }
      default:
        return field(param, path, value, this.#problem(path), parentPath !== OPTIONS);
    }
  }

  /**
   * One of two ways to give the same thing. Switching carries the present value over. Where only the way that is not
   * in use may be edited, it shows what the other amounts to, and an edit takes the other's place.
   */
  #either(param: Param, rival: Param, parent: JsonObject, parentPath: string): TemplateResult {
    const path = joinPath(parentPath, param.key);
    const { money, treaties } = this.description ?? {};
    const known: Record<string, number | undefined> | undefined = parentPath.startsWith("reinsurance")
      ? treaties?.[Number(parentPath.split(".")[1] ?? 0)]
      : { rate: money?.premium, loading: money?.loading };
    const swapped = { ...parent, [rival.key]: carried(known?.[rival.key]) ?? rival.example };
    delete swapped[param.key];
    const given = parent[param.key];
    const displace = (event: CustomEvent<Edit>): void => {
      if (given !== undefined) return;
      event.stopPropagation();
      const value = { ...withValue(parent, rival.key, undefined), [param.key]: event.detail.value };
      this.emit<Edit>("edit", { ...event.detail, path: parentPath, value });
    };
    return html`<div @edit=${displace}>${field({ ...param, optional: false }, path, given ?? carried(known?.[param.key]), this.#problem(path))}</div>
      ${when(this.#mayEdit(parentPath), () => html`<button class="link" ?disabled=${this.#cannotConvert((scenario) => withValue(scenario, parentPath, null))} @click=${() => this.#set(parentPath, swapped)}>Give the ${rival.label.toLowerCase()} instead</button>`)}`;
  }

  #nested(param: Param, value: Json | undefined, path: string): TemplateResult {
    const mayToggle = param.optional && this.#mayEdit(path);
    if (value === undefined && param.optional)
      return html`${when(mayToggle, () => html`<button class="link" @click=${() => this.#add({ path, param })}>Add: ${param.label}</button>`)}`;
    return html`<fieldset data-field=${path}><legend>${param.label}</legend>${this.#problemAt(path)}
      ${param.listable ? this.#treaties(param, value, path) : this.#object(isObject(value) ? value : {}, param.table, path)}
      ${when(mayToggle, () => html`<button class="link" aria-label="Remove: ${param.label}" @click=${() => this.#remove(path, value)}>Remove</button>`)}</fieldset>`;
  }

  /** One treaty, or a list of them. */
  #treaties(param: Param, value: Json | undefined, path: string): TemplateResult {
    const all = [value ?? {}].flat();
    const resize = (next: Json[]): void => this.#set(path, next.length > 1 ? next : next[0]);
    const resizable = this.#mayEdit(path);
    return html`${
      Array.isArray(value)
        ? html`<p class="help">Each treaty applies to what the one before left.</p>${this.#items("Treaty", all, param, path, resizable ? resize : undefined)}${reinsuranceCost(this.description)}`
        : this.#object(isObject(value) ? value : {}, param.table, path)
    }${when(resizable, () => html`<button class="link" @click=${() => resize([...all, forClaimsOf(this.description, param.example)])}>Add a treaty</button>`)}`;
  }

  #items(label: string, items: Json[], param: Param, path: string, resize?: (next: Json[]) => void): TemplateResult[] {
    return items.map(
      (
        item,
        i,
      ) => html`<fieldset data-field=${joinPath(path, i)}><legend>${label} ${i + 1}</legend>${this.#problemAt(joinPath(path, i))}
        ${keyed(items.length, this.#object(isObject(item) ? item : {}, param.table, joinPath(path, i)))}
        ${when(items.length > 1 && resize, () => html`<button class="link" @click=${() => resize?.(items.toSpliced(i, 1))}>Remove ${label.toLowerCase()} ${i + 1}</button>`)}
      </fieldset>`,
    );
  }

  #several(param: Param, parent: JsonObject, parentPath: string): TemplateResult {
    const path = joinPath(parentPath, param.key);
    const parts = [parent[param.key] ?? []].flat() as JsonObject[];
    const resize = (next: Json[]): void =>
      this.#set(parentPath, {
        ...parent,
        [param.key]: next,
        weights: reweighted(parts, [parent.weights ?? []].flat(), next),
      });
    return html`${this.#problemAt(path)}${this.#items(param.label, parts, param, path, this.#mayEdit(parentPath) ? resize : undefined)}
      ${when(this.#mayEdit(parentPath), () => html`<button class="link" @click=${() => resize([...parts, { ...parts.at(-1) }])}>Add a ${param.label.toLowerCase()}</button>`)}`;
  }

  override render(): TemplateResult {
    const [{ scenario }, table] = [this, tableNamed()];
    const selector = this.#selector(scenario, table, "");
    this.#optionsOpened ||= catalogue.options.some((param) => param.key === this.error?.field);
    return html`<div class="question-inputs">${this.#params(scenario, table, "", ({ key }) => QUESTION.includes(key))}</div>
      <div class="model-inputs">${this.#problemAt(table.key)}${this.#params(scenario, table, "", ({ key }) => !QUESTION.includes(key))}
        ${when(!this.editable, () =>
          addMenu(
            additionsTo(scenario).filter(({ path }) => !this.#isHeldOpen(path)),
            (addition) => this.#add(addition),
          ),
        )}
        ${when(selector !== nothing, () => html`<div class="model">${selector}<p class="help">${entryOf(table, scenario)?.help}</p></div>`)}
        ${when(
          this.#mayEdit(OPTIONS),
          () => html`<details ?open=${this.#optionsOpened}><summary>Engine options</summary>
            ${catalogue.options.map((param) => this.#param(param, [], this.options, OPTIONS))}</details>`,
        )}</div>`;
  }
}

customElements.define("ruin-form", Form);
