import { html, nothing, type ReactiveController, type ReactiveControllerHost, type TemplateResult } from "lit";
import { inWords } from "../model/messages.ts";
import type { RuinError } from "../ruin.ts";
import { pool } from "../runtime.ts";
import type { Rendered } from "./part.ts";

export type Work<T> = (signal: AbortSignal, report: (partial: T) => void) => Promise<T>;

/** One calculation that a view shows. Starting another cancels it, and only the latest may ever set the value. */
export class Job<T> implements ReactiveController {
  value?: T;
  error?: RuinError;
  busy = false;
  /** The value belongs to earlier inputs. */
  stale = false;
  stopped = false;
  #host: ReactiveControllerHost;
  #headline: boolean;
  #controller?: AbortController;
  #key?: string;

  /** Unless it is the headline's, its calls give way to all others. */
  constructor(host: ReactiveControllerHost, { headline = false } = {}) {
    this.#host = host;
    this.#headline = headline;
    host.addController(this);
  }

  /** Starts the work unless it has the same inputs as last time. Resolves to whether it gave a value. */
  async start(inputs: unknown, work: Work<T>): Promise<boolean> {
    const key = JSON.stringify(inputs);
    if (key === this.#key) return !this.error && !this.busy;
    this.suspend();
    const controller = new AbortController();
    [this.#controller, this.#key, this.busy, this.error] = [controller, key, true, undefined];
    const report = (value: T): void => {
      if (controller.signal.aborted) return;
      [this.value, this.stale] = [value, false];
      this.#host.requestUpdate();
    };
    try {
      report(await work(this.#headline ? controller.signal : pool.asExtra(controller.signal), report));
    } catch (error) {
      if (!controller.signal.aborted) this.error = error as RuinError;
    }
    if (controller.signal.aborted) return false;
    controller.abort(); // ends what a failed work left running
    this.busy = false;
    this.#host.requestUpdate();
    return !this.error;
  }

  /** Cancels, and marks the value as out of date. */
  suspend(): void {
    this.#controller?.abort();
    [this.#key, this.busy, this.stale, this.stopped] = [undefined, false, true, false];
    this.#host.requestUpdate();
  }

  /** Cancels at the user's wish. What there is stays, and the same inputs do not start it again. */
  stop(): void {
    this.#controller?.abort();
    [this.busy, this.stopped] = [false, true];
    this.#host.requestUpdate();
  }

  hostDisconnected(): void {
    if (this.busy) this.suspend();
  }

  /** The status, and the value unless an error has taken its place. */
  shown(draw: (value: T) => unknown): TemplateResult {
    const { value } = this;
    return html`${this.status()}${value === undefined || this.error ? nothing : html`<div class=${this.stale ? "stale" : ""}>${draw(value)}</div>`}`;
  }

  /** The progress bar, or the error. */
  status(progress?: number): Rendered {
    if (this.error) return html`<p class="problem" role="alert">${inWords(this.error)}</p>`;
    if (this.stopped) return html`<p class="warning">Stopped before the end.</p>`;
    if (!this.busy) return nothing;
    const bar = progress
      ? html`<progress aria-label="Progress" value=${progress}></progress>`
      : html`<progress aria-label="Progress"></progress>`;
    return html`<div class="running">${bar}<button @click=${() => this.stop()}>Stop</button></div>`;
  }
}
