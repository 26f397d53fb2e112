import { html, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { statement } from "../calculator/headline.ts";
import { Store } from "../document/store.ts";
import type { Stored } from "../document/stored.ts";
import { probability, quoted } from "../model/format.ts";
import { distanceFrom, questionOn } from "../model/sentences.ts";
import { readNumber } from "../model/typed.ts";
import type { Answer } from "../results/answer.ts";
import { answerOf } from "../results/answering.ts";
import { keyOf } from "../results/work.ts";
import type { Point } from "../ruin.ts";
import { Follower } from "../ui/follower.ts";
import { Job } from "../ui/job.ts";
import { inputs, when } from "../ui/part.ts";
import { workingOf } from "./working.ts";
import "../calculator/workbench.ts";

function verdictOn(guess: number, point: Point): string {
  const distance = distanceFrom(guess, point);
  const computed = `The answer is ${point.converged ? "" : "roughly "}${probability(point)}`;
  return `You guessed ${quoted(guess)}. ${computed}${distance ? `, so your guess is ${distance}` : ""}.`;
}

/** Asks for a guess, and only then shows the answer, its working and the calculator. */
class Exercise extends Follower {
  static override properties = inputs("opened", "guess", "problem");
  declare opened: Stored;
  declare guess?: number;
  declare problem?: string;
  #answer = new Job<Answer>(this);

  protected followed({ scenario }: Stored): unknown[] {
    return [scenario];
  }

  /** The calculator no longer has the model that was set. */
  get #changed(): boolean {
    return keyOf(this.stored.scenario) !== keyOf(this.opened.scenario);
  }

  protected override willUpdate(): void {
    this.#answer.ask({ inputs: this.opened, work: (signal, report) => answerOf(this.opened, signal, report) });
  }

  protected override updated(): void {
    const { value, error } = this.#answer;
    if (value || error) this.emit<boolean>("settled", Boolean(value));
  }

  /** A sandboxed frame submits no form, so the button and the Enter key come here. */
  async #commit(): Promise<void> {
    const { value, problem } = readNumber(this.querySelector("input")?.value ?? "");
    this.problem =
      problem ??
      (value !== undefined && value >= 0 && value <= 1
        ? undefined
        : "A probability is from 0 to 1, such as 0.05, 5% or 1/20.");
    if (this.problem) return;
    this.guess = value;
    await this.updateComplete;
    this.querySelector<HTMLElement>(".working")?.focus();
  }

  #question(answer: Answer): TemplateResult {
    return html`${statement(answer)}<p class="headline">${questionOn(answer.scenario)}</p>
      <div class="controls"><label class="inline">Your guess<input size="14" placeholder="0.05, 5% or 1/20" autocomplete="off"
          aria-invalid=${Boolean(this.problem)} @keydown=${({ key }: KeyboardEvent) => key === "Enter" && this.#commit()}></label>
        <button class="primary" @click=${this.#commit}>Show the answer</button></div>
      ${when(this.problem, () => html`<p class="problem" role="alert">${this.problem}</p>`)}`;
  }

  #working(guess: number): TemplateResult {
    const { value } = this.#answer;
    const answer = value?.finished ? value : undefined;
    return html`<div class="working" tabindex="-1">${this.#answer.status()}${when(
      answer,
      () => html`<p>${this.#changed ? "Before your changes: " : ""}${questionOn(this.opened.scenario)} <b>${verdictOn(guess, answer?.result?.points[0] as Point)}</b></p>
        <details ?open=${!this.#changed}><summary>The working${this.#changed ? ", before your changes" : ""}</summary><ol>${workingOf(answer as Answer).map((step) => html`<li>${step}</li>`)}</ol></details>`,
    )}</div>`;
  }

  override render(): unknown {
    const { value } = this.#answer;
    if (!value) return this.#answer.status();
    if (this.guess === undefined) return this.#question(value);
    return html`${this.#working(this.guess)}<ruin-workbench .store=${this.store}></ruin-workbench>`;
  }
}

customElements.define("ruin-exercise", Exercise);

const stores = new WeakMap<Stored, Store>();

/** Either sends "settled" once it has something to show, with false if that is only an error. Another document starts afresh. */
export function embedded(stored: Stored): unknown {
  const store = stores.get(stored) ?? new Store(stored);
  stores.set(stored, store);
  return keyed(
    store,
    stored.reveal
      ? html`<ruin-exercise .store=${store} .opened=${stored}></ruin-exercise>`
      : html`<ruin-workbench .store=${store}></ruin-workbench>`,
  );
}
