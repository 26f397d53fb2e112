import { listsClaims, withoutClaims } from "../document/files.ts";
import { toFragment } from "../document/link.ts";
import { inStorage } from "../document/session.ts";
import type { Store } from "../document/store.ts";
import type { Stored } from "../document/stored.ts";
import { keyOf } from "../results/work.ts";

const SETTLE_MS = 400;
const UNWRITTEN = "ruin-unwritten-v1";

/** In place of a link, where only this tab's history can hold the document. */
export const IN_THIS_TAB = "#in-this-tab";

const stepOf = ({ scenario, options = {}, lesson, claims }: Stored): string =>
  keyOf([scenario, options, lesson, claims?.file]);

/**
 * Keeps the document in the history. Edits in quick succession make one step, and a change of view none.
 * A browser may send addresses to its maker, so what comes from a file of claims is only in the entry's state.
 */
export class Address {
  readonly #store: Store;
  #timer?: ReturnType<typeof setTimeout>;
  #written?: Stored;

  constructor(store: Store) {
    this.#store = store;
  }

  /** Notes what the present entry holds, and drops a change that was still to be written. */
  holds(stored?: Stored): void {
    clearTimeout(this.#timer);
    this.#written = stored;
  }

  writeSoon(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.write(), SETTLE_MS);
  }

  /** Once the page is being left, it is too late to write the history. */
  setAsideUnwritten(): void {
    const stored = this.#store.value;
    if (this.#written && keyOf(stored) !== keyOf(this.#written))
      inStorage((storage) => storage.setItem(UNWRITTEN, JSON.stringify([location.href, stored])));
  }

  /** The document that was set aside when this address was left, if any. */
  takeUnwritten(): unknown {
    const [address, stored] = inStorage((storage) => JSON.parse(storage.getItem(UNWRITTEN) ?? "[]")) ?? [];
    inStorage((storage) => storage.removeItem(UNWRITTEN));
    return address === location.href ? stored : undefined;
  }

  write(): void {
    const [stored, before] = [this.#store.value, this.#written];
    this.holds(before);
    if (!before || keyOf(stored) === keyOf(before)) return;
    const fragment = listsClaims(stored) ? undefined : toFragment(withoutClaims(stored));
    const state = fragment && !stored.claims && !stored.fitted ? null : stored;
    this.#written = stored;
    try {
      history[stepOf(stored) === stepOf(before) ? "replaceState" : "pushState"](
        state,
        "",
        linkTo(fragment ?? IN_THIS_TAB),
      );
    } catch {
      // A sandboxed frame has no history of its own.
    }
  }
}

export const linkTo = (fragment: string): string => location.href.replace(/#.*/s, "") + fragment;
