import { html, type TemplateResult } from "lit";
import type { Figure } from "../drawing/figure.ts";
import { HOSTS, type Host } from "../embed/hosts.ts";
import { kitFile } from "../embed/kit.ts";
import { suits, VIEWS } from "../embed/settings.ts";
import { stillOf } from "../embed/still.ts";
import { numberFields, paramsOf, tableNamed } from "../model/catalogue.ts";
import { copy, download } from "../share/files.ts";
import type { Stored } from "../share/link.ts";
import { Job } from "../ui/job.ts";
import { inputs, Part, select, when } from "../ui/part.ts";

/** Shows the present scenario as an embed, and writes what puts it into a chosen host. */
class EmbedPanel extends Part {
  static override properties = inputs("stored", "host", "editable", "views", "reveal", "message");
  declare stored: Stored;
  host = "page";
  editable = ["capital", "premium.loading", "premium.rate"];
  views = ["answer", "capital"];
  reveal = false;
  message = "";
  #still = new Job<Figure>(this);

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
    const { scenario, options, target } = this.stored;
    const editable = this.#fields.flatMap(([path]) => (this.editable.includes(path) ? path : [])).join(" ");
    const views = Object.keys(VIEWS).filter((name) => this.views.includes(name) && suits(name, scenario));
    return {
      scenario,
      options,
      editable,
      views: views.join(" "),
      reveal: this.reveal,
      target: views.includes("target") ? target : undefined,
    };
  }

  protected override willUpdate(): void {
    const { editable: _, ...pictured } = this.#embedded;
    void this.#still.start(pictured, (signal) => stillOf(pictured, signal));
  }

  #choices(legend: string, key: "editable" | "views", choices: [string, string][]): TemplateResult {
    const toggle = (name: string): void => {
      this[key] = this[key].includes(name) ? this[key].filter((each) => each !== name) : [...this[key], name];
    };
    return html`<fieldset class="choices"><legend>${legend}</legend>${choices.map(
      ([name, label]) =>
        html`<label class="check"><input type="checkbox" .checked=${this[key].includes(name)} @change=${() => toggle(name)}>${label}</label>`,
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
    const text = snippet(this.#embedded, this.#still.stale ? undefined : this.#still.value);
    const hosts = Object.entries(HOSTS).map(([name, { title }]): [string, string] => [name, title]);
    const choose = (host: string): void => {
      this.host = host;
      this.message = "";
    };
    return html`<div class="controls">${select("Host", hosts, this.host, choose)}
        <button class="primary" ?disabled=${!text} @click=${() => this.#copy(text ?? "")}>Copy</button>
        <button @click=${() => this.#download(file)}>Download ${file}</button><span role="status">${this.message}</span></div>
      <label class="snippet">${steps}<textarea readonly rows="6" .value=${text ?? ""}></textarea></label>
      ${when(!text, () => html`${this.#still.status()}`)}`;
  }

  override render(): TemplateResult {
    const { scenario, options, editable, views, reveal, target } = this.#embedded;
    const shown = Object.entries(VIEWS).filter(([name]) => suits(name, scenario));
    const toggleExercise = (): void => {
      this.reveal = !this.reveal;
    };
    return html`<div class="pair"><div>${this.#snippet()}
        ${this.#choices("The reader may change", "editable", this.#fields)}${this.#choices("Show", "views", shown)}
        <label class="check"><input type="checkbox" @change=${toggleExercise}>An exercise: the reader guesses first</label></div>
      <div role="group" aria-label="Preview"><h3>Preview</h3><ruin-calculator .scenario=${scenario} .options=${options}
        .editable=${editable} .views=${views} .reveal=${reveal} .target=${target}></ruin-calculator></div></div>`;
  }
}

customElements.define("ruin-embed-panel", EmbedPanel);
