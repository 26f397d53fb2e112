import { html, type TemplateResult } from "lit";
import { formIsUnreadable } from "../document/edits.ts";
import { targetOf } from "../document/embedding.ts";
import { listsClaims } from "../document/files.ts";
import type { Stored } from "../document/stored.ts";
import type { Figure } from "../drawing/figure.ts";
import { HOSTS, type Host } from "../embed/hosts.ts";
import { kitFile } from "../embed/kit.ts";
import { EMBEDDABLE, suits } from "../embed/settings.ts";
import { stillOf } from "../embed/still.ts";
import { numberFields, paramsOf, tableNamed } from "../model/catalogue.ts";
import { copy, download } from "../share/files.ts";
import { Follower } from "../ui/follower.ts";
import { Job } from "../ui/job.ts";
import { inputs, select, when } from "../ui/part.ts";

/** Shows the present scenario as an embed, and writes what puts it into a chosen host. */
class EmbedPanel extends Follower {
  static override properties = inputs("host", "editable", "views", "reveal", "message");
  host = "page";
  editable = ["capital", "premium.loading", "premium.rate"];
  /** Until the author chooses, they are the first screen's and the open one. */
  declare views?: string[];
  reveal = false;
  message = "";
  #still = new Job<Figure>(this);

  protected followed(stored: Stored): unknown[] {
    return [stored];
  }

  #chosen(key: "editable" | "views"): string[] {
    return this[key] ?? ["answer", "capital", this.stored.view ?? ""];
  }

  /** The capital and each single number, and then the groups whose law or process may be changed too. */
  get #fields(): [string, string][] {
    const { scenario } = this.stored;
    const whole = paramsOf(tableNamed(), scenario).filter(
      ({ key, advanced }) => !advanced || scenario[key] !== undefined,
    );
    const named = (nested: boolean): [string, string][] =>
      whole
        .filter(({ kind }) => (kind === "nested") === nested)
        .map(({ key, label }) => [key, nested ? `${label}: everything` : label]);
    const numbers = numberFields(scenario).map(({ path, label }): [string, string] => [path, label]);
    return [...new Map([...named(false), ...numbers, ...named(true)])];
  }

  get #embedded(): Stored {
    const { scenario, options, view, settings, pinned } = this.stored;
    const editable = this.#fields.flatMap(([path]) => (this.editable.includes(path) ? path : [])).join(" ");
    const views = Object.keys(EMBEDDABLE).filter(
      (name) => this.#chosen("views").includes(name) && suits(name, scenario),
    );
    return {
      scenario,
      options,
      editable,
      views: views.join(" "),
      reveal: this.reveal,
      target: views.includes("target") ? targetOf(this.stored, true) : undefined,
      view: views.includes(view ?? "") ? view : undefined,
      settings,
      pinned,
    };
  }

  protected override willUpdate(): void {
    const { editable: _, ...pictured } = this.#embedded;
    this.#still.ask({ inputs: pictured, work: (signal) => stillOf(pictured, signal) });
  }

  #choices(legend: string, key: "editable" | "views", choices: [string, string][]): TemplateResult {
    const toggle = (name: string): void => {
      const chosen = this.#chosen(key);
      this[key] = chosen.includes(name) ? chosen.filter((each) => each !== name) : [...chosen, name];
    };
    return html`<fieldset class="choices"><legend>${legend}</legend>${choices.map(
      ([name, label]) =>
        html`<label class="check"><input type="checkbox" .checked=${this.#chosen(key).includes(name)} @change=${() => toggle(name)}>${label}</label>`,
    )}</fieldset>`;
  }

  async #copy(snippet: string): Promise<void> {
    this.message = (await copy(snippet))
      ? "Copied."
      : "This page may not write to the clipboard. Select the text and copy it.";
  }

  async #download(file: string): Promise<void> {
    try {
      download(file, await kitFile(file));
    } catch (error) {
      this.message = `${file} was not made. Check the connection and try again. ${(error as Error).message}`;
    }
  }

  #snippet(): TemplateResult {
    const { file, steps, snippet } = HOSTS[this.host] as Host;
    const text = snippet(this.#embedded, this.#still.current);
    const hosts = Object.entries(HOSTS).map(([name, { title }]): [string, string] => [name, title]);
    const choose = (host: string): void => {
      this.host = host;
      this.message = "";
    };
    return html`<div class="controls">${select("Host", hosts, this.host, choose)}
        <button class="primary" ?disabled=${!text} @click=${() => this.#copy(text ?? "")}>Copy</button>
        <button @click=${() => this.#download(file)}>Download ${file}</button><span role="status">${this.message}</span></div>
      <label class="snippet">${steps}<textarea readonly rows="6" .value=${text ?? ""}></textarea></label>
      ${when(this.stored.draft || formIsUnreadable(this.stored), () => html`<p class="warning late">An input is not valid, so the embed has the last valid ones.</p>`)}
      ${when(listsClaims(this.stored), () => html`<p class="warning">The embed holds the amounts of the claims, which the model lists.</p>`)}
      ${when(!text, () => html`${this.#still.status()}`)}`;
  }

  override render(): TemplateResult {
    const { scenario, options, editable, views, reveal, target, view, settings, pinned } = this.#embedded;
    const shown = Object.entries(EMBEDDABLE).filter(([name]) => suits(name, scenario));
    const toggleExercise = (): void => {
      this.reveal = !this.reveal;
    };
    return html`<div class="pair"><div>${this.#snippet()}
        ${this.#choices("The reader may change", "editable", this.#fields)}${this.#choices("Show", "views", shown)}
        <label class="check"><input type="checkbox" @change=${toggleExercise}>An exercise: the reader guesses first</label></div>
      <div role="group" aria-label="Preview"><h3>Preview</h3><ruin-calculator .scenario=${scenario} .options=${options}
        .editable=${editable} .views=${views} .reveal=${reveal} .target=${target} .view=${view} .settings=${settings} .pinned=${pinned}></ruin-calculator></div></div>`;
  }
}

customElements.define("ruin-embed-panel", EmbedPanel);
