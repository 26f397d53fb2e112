import type { Stored } from "./stored.ts";

/** Holds the document, and tells of each change. */
export class Store {
  #value: Stored;
  #listeners = new Set<() => void>();
  /** Counts the times that the whole document was replaced. */
  openings = 0;

  constructor(value: Stored) {
    this.#value = value;
  }

  get value(): Stored {
    return this.#value;
  }

  /** A key that is given as undefined is removed. */
  change(changes: Partial<Stored>): void {
    const entries = Object.entries({ ...this.#value, ...changes }).filter(([, value]) => value !== undefined);
    this.#value = Object.fromEntries(entries) as unknown as Stored;
    for (const listener of this.#listeners) listener();
  }

  open(value: Stored): void {
    this.#value = value;
    this.openings++;
    this.change({});
  }

  /** Returns what ends the listening. */
  listen(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }
}
