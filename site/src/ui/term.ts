import { html, type TemplateResult } from "lit";
import { GLOSSARY, type Meaning } from "../content/glossary.ts";
import { inputs, Part, when } from "./part.ts";

/** A word of the literature, which opens its meaning in place. */
class Term extends Part {
  static override properties = inputs("word", "open");
  declare word: string;
  declare open?: boolean;

  override render(): TemplateResult {
    const { name, text, example } = GLOSSARY[this.word] as Meaning;
    const toggle = (): void => {
      this.open = !this.open;
    };
    const close = (event: KeyboardEvent): void => {
      if (event.key === "Escape") this.open = false;
    };
    return html`<button class="term" aria-expanded=${Boolean(this.open)} title=${name} @click=${toggle} @keydown=${close}>${this.word}</button>${when(
      this.open,
      () => html`<span class="meaning" role="note"><b>${name}.</b> ${text} <i>Example:</i> ${example}</span>`,
    )}`;
  }
}

customElements.define("ruin-term", Term);

const WORDS = Object.keys(GLOSSARY).toSorted((a, b) => b.length - a.length);
const ANY_WORD = new RegExp(`(${WORDS.map((word) => word.replace(/[().]/g, "\\$&")).join("|")})`, "u");

/** The text, with each word of the glossary ready to explain itself. */
export const explained = (text: string): unknown[] =>
  text.split(ANY_WORD).map((piece, i) => (i % 2 ? html`<ruin-term .word=${piece}></ruin-term>` : piece));
