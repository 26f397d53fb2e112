import { pool } from "../runtime.ts";
import { keyOf } from "./work.ts";

interface Entry<T> {
  result: Promise<T>;
  controller: AbortController;
  users: number;
  done: boolean;
}

/** Does a work once for all who ask with the same inputs, and keeps the last few results. */
export class Remembered<T> {
  readonly #entries = new Map<string, Entry<T>>();
  readonly #most: number;

  constructor(most: number) {
    this.#most = most;
  }

  /** The work is cancelled once all who asked have left. */
  ask(inputs: unknown, signal: AbortSignal, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const key = keyOf(inputs);
    const found = this.#entries.get(key);
    const entry = found && !found.controller.signal.aborted ? found : this.#begin(work);
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    for (const old of [...this.#entries.keys()].slice(0, -this.#most)) this.#entries.delete(old);
    entry.users++;
    signal.addEventListener("abort", () => {
      if (--entry.users === 0 && !entry.done) entry.controller.abort();
    });
    return entry.result;
  }

  clear(): void {
    this.#entries.clear();
  }

  #begin(work: (signal: AbortSignal) => Promise<T>): Entry<T> {
    const controller = new AbortController();
    const entry = { result: work(pool.forPage(controller.signal, "extra")), controller, users: 0, done: false };
    entry.result.then(
      () => Object.assign(entry, { done: true }),
      () => controller.abort(),
    );
    return entry;
  }
}
