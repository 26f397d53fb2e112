import { html, LitElement, type PropertyValues, unsafeCSS } from "lit";
import { TEXTBOOK, YANG } from "../content/lessons.ts";
import { checkStored, type Stored } from "../share/link.ts";
import styles from "../styles/calculator.css";
import { VIEWS } from "./views.ts";
import "../page/app.ts";
import "./workbench.ts";

const parsed = (value: unknown): unknown => (typeof value === "string" ? JSON.parse(value) : (value ?? undefined));

/** The public element. docs/embedding.md describes its attributes. */
class Calculator extends LitElement {
  static override styles = unsafeCSS(styles);
  static override properties = {
    scenario: {},
    options: {},
    editable: {},
    views: {},
    page: { type: Boolean },
    visible: { state: true },
  };
  /** JSON as an attribute; as a property, the object itself too. */
  declare scenario?: string | object;
  declare options?: string | object;
  declare editable?: string | null;
  declare views?: string | null;
  declare page: boolean;
  declare visible: boolean;
  #stored?: Stored;
  #problem = "";
  #observer = new IntersectionObserver((entries) => {
    this.visible ||= entries.some((entry) => entry.isIntersecting);
  });

  constructor() {
    super();
    // To a slide show this element is one opaque node, so it would take keys typed in a field for its own commands.
    const keepKeys = (event: Event): void => {
      if ((event.composedPath()[0] as Element).matches?.('input, select, textarea, [role="tab"]'))
        event.stopPropagation();
    };
    for (const name of ["keydown", "keypress"]) this.addEventListener(name, keepKeys);
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#observer.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#observer.disconnect();
  }

  protected override willUpdate(_changed: PropertyValues): void {
    const inner = this.querySelector('script[type="application/json"]')?.textContent;
    try {
      const unknown = this.views?.split(/[\s,]+/).find((name) => name && !Object.hasOwn(VIEWS, name));
      if (unknown) throw new Error(`There is no view "${unknown}". The views are ${Object.keys(VIEWS).join(", ")}.`);
      const given = {
        scenario: parsed(this.scenario ?? inner) ?? (this.page ? TEXTBOOK : YANG),
        options: parsed(this.options),
        editable: this.editable ?? undefined,
        views: this.views ?? undefined,
      };
      // An offline page holds the scenario together with its options.
      [this.#stored, this.#problem] = [checkStored(this.page && inner ? parsed(inner) : given), ""];
    } catch (error) {
      this.#problem = `This calculator's attributes cannot be read. ${(error as Error).message}`;
    }
  }

  override render(): unknown {
    if (this.#problem) return html`<p class="problem" role="alert">${this.#problem}</p>`;
    if (this.page) return html`<ruin-app .start=${this.#stored}></ruin-app>`;
    return this.visible
      ? html`<ruin-workbench .opened=${this.#stored}></ruin-workbench>`
      : html`<div class="waiting"></div>`;
  }
}

customElements.define("ruin-calculator", Calculator);
