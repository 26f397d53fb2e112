import { html, LitElement, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";

export type Rendered = TemplateResult | typeof nothing;

/** A piece of the calculator. It renders in place, inside the calculator's one shadow root and style sheet. */
export class Part extends LitElement {
  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  protected emit<T>(name: string, detail?: T): void {
    this.dispatchEvent(new CustomEvent(name, { detail, bubbles: true }));
  }
}

/** Declares reactive properties that are set from script only. */
export const inputs = (...names: string[]): PropertyDeclarations =>
  Object.fromEntries(names.map((name) => [name, { attribute: false }]));

export const textOf = (event: Event): string => (event.target as HTMLInputElement).value;

export const warnings = (texts: string[] = []): TemplateResult[] =>
  texts.map((text) => html`<p class="warning">${text}</p>`);

export function select(
  label: string,
  choices: [value: string, label: string][],
  chosen: string,
  choose: (value: string) => void,
): TemplateResult {
  return html`<label class="inline"><span>${label}</span>
    <select @change=${(event: Event) => choose(textOf(event))}>
      ${choices.map(([value, text]) => html`<option value=${value} .selected=${live(value === chosen)}>${text}</option>`)}
    </select></label>`;
}

/** Tabs with the arrow keys that their role promises. */
export function tabs<T extends string>(
  label: string,
  choices: [T, string][],
  chosen: T,
  choose: (value: T) => void,
): TemplateResult {
  const move = (event: KeyboardEvent): void => {
    const at = choices.findIndex(([value]) => value === chosen);
    const to = { ArrowRight: at + 1, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    const index = (to + choices.length) % choices.length;
    choose(choices[index]?.[0] as T);
    ((event.currentTarget as HTMLElement).children[index] as HTMLElement).focus();
  };
  return html`<div class="tabs" role="tablist" aria-label=${label} @keydown=${move}>${choices.map(
    ([value, text]) => html`<button role="tab" aria-selected=${value === chosen} tabindex=${value === chosen ? 0 : -1}
      @click=${() => choose(value)}>${text}</button>`,
  )}</div>`;
}

export const when = (condition: unknown, content: () => Rendered): Rendered => (condition ? content() : nothing);
