import { html, type PropertyValues, type TemplateResult } from "lit";
import { answerWork } from "../calculator/answering.ts";
import { statement } from "../calculator/headline.ts";
import type { Description } from "../model/catalogue.ts";
import { probability, short } from "../model/format.ts";
import { distanceFrom, questionOn } from "../model/sentences.ts";
import { readNumber } from "../model/typed.ts";
import type { Point } from "../ruin.ts";
import type { Stored } from "../share/link.ts";
import { Job } from "../ui/job.ts";
import { inputs, Part, when } from "../ui/part.ts";
import type { Answer } from "../views/answer.ts";
import { workingOf } from "./working.ts";
import "../calculator/workbench.ts";

function verdictOn(guess: number, point: Point): string {
  const distance = distanceFrom(guess, point);
  const truth = `The answer is ${point.converged ? "" : "roughly "}${probability(point)}`;
  return `You guessed ${short(guess, 6)}. ${truth}${distance ? `, so your guess is ${distance}` : ""}.`;
}

/** Asks for a guess, and only then shows the answer, its working and the calculator. */
class Exercise extends Part {
  static override properties = inputs("opened", "description", "guess", "problem", "changed");
  declare opened: Stored;
  declare description?: Description;
  declare guess?: number;
  declare problem?: string;
  /** The calculator no longer has the model that was set. */
  declare changed?: boolean;
  #answer = new Job<Answer>(this);

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has("opened")) {
      this.guess = undefined;
      this.description = undefined;
      this.changed = false;
    }
    const { scenario, options = {} } = this.opened;
    const accepted = (description: Description): void => {
      this.description = description;
    };
    void this.#answer.start(this.opened, answerWork(scenario, options, accepted));
  }

  protected override updated(): void {
    if (this.description || this.#answer.error) this.emit<boolean>("settled", Boolean(this.description));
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

  #question(description: Description): TemplateResult {
    const { scenario, options = {} } = this.opened;
    return html`${statement({ scenario, options, description })}<p class="headline">${questionOn(scenario)}</p>
      <div class="controls"><label class="inline">Your guess<input size="14" placeholder="0.05, 5% or 1/20" autocomplete="off"
          aria-invalid=${Boolean(this.problem)} @keydown=${({ key }: KeyboardEvent) => key === "Enter" && this.#commit()}></label>
        <button class="primary" @click=${this.#commit}>Show the answer</button></div>
      ${when(this.problem, () => html`<p class="problem" role="alert">${this.problem}</p>`)}`;
  }

  #working(guess: number): TemplateResult {
    const { value, busy, stale } = this.#answer;
    const answer = busy || stale ? undefined : value;
    return html`<div class="working" tabindex="-1">${this.#answer.status()}${when(
      answer,
      () => html`<p>${this.changed ? "Before your changes: " : ""}${questionOn(this.opened.scenario)} <b>${verdictOn(guess, answer?.result.points[0] as Point)}</b></p>
        <details ?open=${!this.changed}><summary>The working${this.changed ? ", before your changes" : ""}</summary><ol>${workingOf(answer as Answer).map((step) => html`<li>${step}</li>`)}</ol></details>`,
    )}</div>`;
  }

  override render(): unknown {
    if (!this.description) return this.#answer.status();
    if (this.guess === undefined) return this.#question(this.description);
    const kept = ({ detail }: CustomEvent<Stored>): void => {
      this.changed ||= detail.scenario !== this.opened.scenario;
    };
    return html`${this.#working(this.guess)}<ruin-workbench .opened=${this.opened} @kept=${kept}></ruin-workbench>`;
  }
}

customElements.define("ruin-exercise", Exercise);

/** Either sends "settled" once it has something to show, with false if that is only an error. */
export const embedded = (stored: Stored): TemplateResult =>
  stored.reveal
    ? html`<ruin-exercise .opened=${stored}></ruin-exercise>`
    : html`<ruin-workbench .opened=${stored}></ruin-workbench>`;
