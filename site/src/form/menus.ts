import type { ReactiveElement, TemplateResult } from "lit";
import { call } from "../api.ts";
import { type Description, entryOf, isUndiscounted, NO_DISCOUNTING, type Table } from "../model/catalogue.ts";
import { isObject, type Json, type JsonObject, valueAt, withValue } from "../model/json.ts";
import { select } from "../ui/part.ts";
import { isEveryday } from "./everyday.ts";
import { Switcher } from "./switching.ts";

const SELECTOR_LABELS: Record<string, string> = {
  model: "Model",
  law: "Distribution",
  process: "Process",
  copula: "Copula",
  type: "Treaty",
};

/** The values of a menu's choices that are no entry of the catalogue. */
const [MORE, UNDISCOUNTED] = ["more…", "none"];
/** Where there was no discounting, there is no mean to keep. These earn about 3% a period. */
const SOME_DISCOUNTING: Record<string, JsonObject> = {
  discrete: { law: "discrete", values: [0.97], probs: [1] },
  lnorm: { law: "lnorm", mean: 0.97, sd: 0.05 },
  unif: { law: "unif", min: 0.92, max: 1.02 },
};

/** The keys of the tables whose entries keep their mean in a switch. */
const HAVE_MEANS = ["law", "process"];

interface Form extends ReactiveElement {
  scenario: JsonObject;
  accepted?: JsonObject;
  description?: Description;
}

type Setter = (path: string, value: Json | undefined) => void;

/** The form's menus of distributions, processes, treaties and models. */
export class Menus {
  readonly switcher = new Switcher();
  readonly #form: Form;
  readonly #set: Setter;
  /** Those that list their rare entries too. */
  readonly #widened = new Set<string>();
  #switches = 0;

  constructor(form: Form, set: Setter) {
    this.#form = form;
    this.#set = set;
  }

  of(object: JsonObject, table: Table, path: string): TemplateResult {
    const name = String(object[table.key]);
    const listed = table.entries.filter(
      (entry) => entry.name === name || this.#widened.has(path) || isEveryday(entry, table, path),
    );
    const choices = listed.map((entry): [string, string] => [entry.name, entry.title]);
    if (!entryOf(table, object)) choices.unshift([name, "Choose…"]);
    if (path === "discount") choices.unshift([UNDISCOUNTED, "No discounting"]);
    if (listed.length < table.entries.length)
      choices.push([MORE, `More ${table.key === "law" ? "distributions" : "models"}…`]);
    const change = (next: string): void => {
      if (next === MORE) void this.#widen(path);
      else if (next === UNDISCOUNTED) this.#set(path, NO_DISCOUNTING);
      else if (this.isUndiscounted(object, path) && next in SOME_DISCOUNTING) this.#set(path, SOME_DISCOUNTING[next]);
      else if (HAVE_MEANS.includes(table.key)) void this.#switch(table, path, next);
      else this.#set(path, this.switcher.switched(object, table, path, next, this.#form.description));
    };
    return select(
      SELECTOR_LABELS[table.key] ?? table.key,
      choices,
      this.isUndiscounted(object, path) ? UNDISCOUNTED : name,
      change,
    );
  }

  /** The engine says what has the same mean, or else as the part alone has, or had when it was last valid. */
  async #switch(table: Table, path: string, name: string): Promise<void> {
    const [{ accepted, scenario }, turn] = [this.#form, ++this.#switches];
    const ask = (of?: JsonObject) => call<Description["alike"]>("alike", of);
    this.#form.setAttribute("aria-busy", "true");
    const alike = await ask(scenario)
      .catch(() => ask(withValue(accepted ?? {}, path, valueAt(scenario, path))))
      .catch(() => ask(accepted))
      .catch(() => undefined);
    if (turn !== this.#switches) return;
    const object = valueAt(this.#form.scenario, path);
    this.#form.removeAttribute("aria-busy");
    if (isObject(object))
      this.#set(path, this.switcher.switched(object, table, path, name, this.#form.description, alike?.[path]));
  }

  /** While the discrete distribution is being typed, it may pass through a factor of 1. */
  isUndiscounted(object: JsonObject, path: string): boolean {
    return path === "discount" && isUndiscounted(object) && !this.#form.querySelector('[name^="discount."]:focus');
  }

  /** Lists the rare entries, and opens the menu again where the browser allows that. */
  async #widen(path: string): Promise<void> {
    const menu = this.#form.querySelector<HTMLSelectElement>("select:focus");
    this.#widened.add(path);
    this.#form.requestUpdate();
    await this.#form.updateComplete;
    try {
      menu?.showPicker();
    } catch {
      // The user opens it.
    }
  }
}
