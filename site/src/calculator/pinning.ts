import { html, type ReactiveElement, type TemplateResult } from "lit";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import type { Store } from "../document/store.ts";
import { asPinned, type Inputs, pinsOf } from "../document/stored.ts";
import { tag } from "../drawing/markup.ts";
import { pinColour } from "../drawing/series.ts";
import { inWords } from "../model/messages.ts";
import type { Answer } from "../results/answer.ts";
import { answerOf } from "../results/answering.ts";
import { Remembered } from "../results/remembered.ts";
import { keyOf } from "../results/work.ts";
import { Job } from "../ui/job.ts";
import { type Rendered, when } from "../ui/part.ts";
import { MOST_PINS, type Pin, pinInWords, pinName } from "../views/pins.ts";

const NO_PINS: Pin[] = [];

const keyOfInputs = ({ scenario, options = {} }: Inputs): string => keyOf([scenario, options]);

/** The pinned scenarios, with their answers. */
export class Pinning {
  readonly #host: ReactiveElement & { store: Store };
  readonly #job: Job<Pin[]>;
  readonly #answers = new Remembered<Answer>(MOST_PINS);

  constructor(host: ReactiveElement & { store: Store }) {
    this.#host = host;
    this.#job = new Job(host);
  }

  get #pinned(): Inputs[] {
    return pinsOf(this.#host.store.value).slice(0, MOST_PINS);
  }

  get pins(): Pin[] {
    return this.#job.current ?? NO_PINS;
  }

  update(): void {
    const pinned = this.#pinned;
    const answer = (inputs: Inputs, signal: AbortSignal): Promise<Pin> =>
      this.#answers.ask(keyOfInputs(inputs), signal, (signal) => answerOf(inputs, signal)).catch(inWords);
    if (pinned.length === 0) this.#job.suspend();
    else this.#job.ask({ inputs: pinned, work: (signal) => Promise.all(pinned.map((each) => answer(each, signal))) });
  }

  #set(pins: Inputs[]): void {
    this.#host.store.change({ pinned: asPinned(pins) });
  }

  button(): TemplateResult {
    const [pinned, { scenario, options = {} }] = [this.#pinned, this.#host.store.value];
    const others = pinned.filter((pin) => keyOfInputs(pin) !== keyOfInputs({ scenario, options }));
    if (others.length < pinned.length)
      return html`<button class="pin" @click=${() => this.#set(others)}>Unpin</button>`;
    const full = pinned.length === MOST_PINS;
    return html`<button class="pin" ?disabled=${full} @click=${() => this.#set([...pinned, { scenario, options }])}>${full ? `${MOST_PINS} are pinned` : "Pin to compare"}</button>`;
  }

  list(mayRemove: boolean): Rendered {
    const item = (pin: Pin, place: number): TemplateResult => {
      const line = tag(
        "svg",
        { width: 18, height: 8, "aria-hidden": "true" },
        tag("path", { d: "M0 4H18", stroke: pinColour(place), "stroke-width": 3 }),
      );
      const remove = (): void => this.#set(this.#pinned.toSpliced(place, 1));
      return html`<p class="help pinned ${typeof pin === "string" ? "problem" : ""}">${unsafeHTML(line.text)} <b>${pinName(place)}.</b>
        ${pinInWords(pin)}
        ${when(mayRemove, () => html`<button class="link" aria-label="Remove ${pinName(place)}" @click=${remove}>Remove</button>`)}</p>`;
    };
    return html`${this.pins.map(item)}${this.#job.status()}`;
  }
}
