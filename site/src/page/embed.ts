import { html, type TemplateResult } from "lit";
import { VIEWS } from "../calculator/views.ts";
import { paramsOf, tableNamed } from "../model/catalogue.ts";
import { elementSnippet, frameSnippet } from "../share/files.ts";
import { type Stored, toFragment } from "../share/link.ts";
import { inputs, Part } from "../ui/part.ts";

/** A file that the site ships beside this page. From disk its future address is unknown, so the name stands alone. */
const beside = (name: string): string =>
  location.protocol.startsWith("http") ? new URL(name, location.href).href : name;

/** Builds the two snippets that put the present scenario into another page. */
class EmbedPanel extends Part {
  static override properties = inputs("stored", "editable", "views");
  declare stored: Stored;
  editable = ["capital", "horizon"];
  views = ["answer", "capital"];

  get #embedded(): Stored {
    return {
      scenario: this.stored.scenario,
      options: this.stored.options,
      editable: this.editable.join(" "),
      views: this.views.join(" "),
    };
  }

  #choices(legend: string, key: "editable" | "views", choices: [string, string][]): TemplateResult {
    const toggle = (name: string): void => {
      this[key] = choices.map(([each]) => each).filter((each) => this[key].includes(each) !== (each === name));
    };
    return html`<fieldset><legend>${legend}</legend>${choices.map(
      ([name, label]) =>
        html`<label class="check"><input type="checkbox" .checked=${this[key].includes(name)} @change=${() => toggle(name)}>${label}</label>`,
    )}</fieldset>`;
  }

  override render(): TemplateResult {
    const snippet = (label: string, text: string): TemplateResult =>
      html`<label class="snippet">${label}<textarea readonly rows="4" .value=${text} @focus=${(event: Event) => (event.target as HTMLTextAreaElement).select()}></textarea></label>`;
    const fields = paramsOf(tableNamed(), this.stored.scenario).map(({ key, label }): [string, string] => [key, label]);
    const page =
      location.pathname.endsWith(".html") && !location.pathname.endsWith("/index.html")
        ? (location.pathname.split("/").at(-1) ?? "")
        : "ruin.html";
    const fragment = toFragment(this.#embedded);
    return html`<div class="pair">${this.#choices("The reader may change", "editable", fields)}${this.#choices("Show", "views", Object.entries(VIEWS) as [string, string][])}</div>
      ${snippet("As an element, where you may add a script", elementSnippet(this.#embedded, beside("ruin.js")))}
      ${snippet("As an iframe", fragment ? frameSnippet(beside(page) + fragment) : "This scenario is too large for a link. Use the element.")}`;
  }
}

customElements.define("ruin-embed-panel", EmbedPanel);
