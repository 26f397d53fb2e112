import { html, nothing, type ReactiveController, type ReactiveElement } from "lit";
import { inWords } from "../model/messages.ts";
import { keyOf, type Question } from "../results/work.ts";
import type { RuinError } from "../ruin.ts";
import { pool } from "../runtime.ts";
import type { Rendered } from "./part.ts";

/** A question, with whatever else its asker wants to find beside the value. */
export type Asked<T, More> = Question<T> &
  More & {
    /** It is a frame of a drag, which runs to its end before the latest question starts. Cancelling frames would show none. */
    isFrame?: boolean;
  };

/** After a frame, an extra rests this many times as long as it ran, which leaves the machine to the headline. */
const REST_AFTER_FRAME = 2;

/** The jobs of one calculator stop and resume together. */
const teams = new WeakMap<Element, Set<Job<unknown>>>();

/** One calculation that is shown. Its value carries the question that made it, and is current, stale or stopped. */
export class Job<T, More = object> implements ReactiveController {
  result?: { value: T; asked: Asked<T, More>; key: string };
  /** It belongs to the present question. */
  error?: RuinError;
  stopped = false;
  readonly #host: ReactiveElement;
  readonly #isExtra: boolean;
  #wanted?: { asked: Asked<T, More>; key: string };
  #running?: { controller: AbortController; isFrame?: boolean };

  /** Unless it is the headline's, its calls give way to all others. */
  constructor(host: ReactiveElement, { headline = false } = {}) {
    this.#host = host;
    this.#isExtra = !headline;
    host.addController(this);
  }

  get value(): T | undefined {
    return this.result?.value;
  }

  get busy(): boolean {
    return this.#running !== undefined;
  }

  /** The value belongs to earlier inputs. */
  get stale(): boolean {
    return this.result?.key !== this.#wanted?.key;
  }

  /** The value, if it belongs to the present inputs. */
  get current(): T | undefined {
    return this.stale ? undefined : this.value;
  }

  /** Starts the work, unless it has the same inputs as last time. */
  ask(asked: Asked<T, More>): void {
    const key = keyOf(asked.inputs);
    if (key === this.#wanted?.key) return;
    this.#wanted = { asked, key };
    this.error = undefined;
    this.#host.requestUpdate();
    if (!this.#running?.isFrame) void this.#run();
    if (!this.#isExtra) this.#resumeAll(); // the reader has moved on to other inputs
  }

  /** Starts nothing, and keeps only what has the same inputs. */
  keepOnlyFor({ inputs }: Question<T>): void {
    if (keyOf(inputs) !== this.#wanted?.key) this.suspend();
  }

  /** There is no question now, so the value is stale. */
  suspend(): void {
    if (!this.#wanted) return;
    this.#cancel();
    [this.#wanted, this.error, this.stopped] = [undefined, undefined, false];
  }

  #cancel(): void {
    this.#running?.controller.abort();
    this.#running = undefined;
    this.#host.requestUpdate();
  }

  async #run(): Promise<void> {
    this.#cancel();
    const [wanted, controller, began] = [this.#wanted, new AbortController(), performance.now()];
    if (!wanted) return;
    const [{ signal }, { isFrame, work }] = [controller, wanted.asked];
    [this.#running, this.stopped, this.error] = [{ controller, isFrame }, false, undefined];
    const report = (value: T): void => {
      if (signal.aborted) return;
      this.result = { ...wanted, value };
      this.#host.requestUpdate();
    };
    try {
      report(await work(pool.forPage(signal, this.#isExtra ? "extra" : "headline"), report));
    } catch (error) {
      if (!signal.aborted && wanted === this.#wanted) this.error = error as RuinError;
    }
    if (isFrame && this.#isExtra && this.#wanted !== wanted && this.#wanted?.asked.isFrame)
      await new Promise((resume) => setTimeout(resume, REST_AFTER_FRAME * (performance.now() - began)));
    if (signal.aborted) return;
    if (this.#wanted === wanted)
      this.#cancel(); // ends what a failed work left running
    else void this.#run();
  }

  #team?: Set<Job<unknown>>;

  hostConnected(): void {
    const leader = this.#host.closest("ruin-workbench") ?? this.#host;
    this.#team = teams.get(leader) ?? new Set();
    teams.set(leader, this.#team.add(this as unknown as Job<unknown>));
    this.#host.requestUpdate();
  }

  hostDisconnected(): void {
    this.#team?.delete(this as unknown as Job<unknown>);
    if (this.busy) this.suspend();
  }

  #stopAll = (): void => {
    for (const job of this.#team ?? []) {
      job.stopped ||= job.busy;
      job.#cancel();
    }
  };

  #resumeAll = (): void => {
    for (const job of this.#team ?? []) if (job.stopped) void job.#run();
  };

  /** The progress bar, the error, or the way to resume. */
  status(progress?: number): Rendered {
    if (this.error) return html`<p class="problem" role="alert">${inWords(this.error)}</p>`;
    if (this.stopped)
      return html`<p class="warning">Stopped before the end. <button @click=${this.#resumeAll}>Resume</button></p>`;
    if (!this.busy) return nothing;
    const bar = progress
      ? html`<progress aria-label="Progress" value=${progress}></progress>`
      : html`<progress aria-label="Progress"></progress>`;
    return html`<div class="running">${bar}<button @click=${this.#stopAll}>Stop</button></div>`;
  }
}
