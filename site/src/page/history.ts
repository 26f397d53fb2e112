import { type Stored, toFragment } from "../share/link.ts";

const SETTLE_MS = 500;

const modelOf = (stored?: Stored): string => JSON.stringify([stored?.scenario, stored?.options ?? {}]);
const viewOf = (stored?: Stored): string =>
  JSON.stringify([stored?.section, stored?.view, stored?.pinned, stored?.target, stored?.settings]);

/** Keeps the work in the address. Edits in quick succession make one step of the history, and a change of view none. */
export class Address {
  #timer?: ReturnType<typeof setTimeout>;
  #shown?: Stored;

  /** Notes what the present address holds, and drops an edit that was still to be written. */
  holds(stored: Stored): void {
    clearTimeout(this.#timer);
    this.#shown = stored;
  }

  record(stored: Stored, atOnce = false): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.write(stored), atOnce ? 0 : SETTLE_MS);
  }

  /** Returns the link, or nothing if the scenario is too large for one. */
  write(stored: Stored): string | undefined {
    const fragment = toFragment(stored);
    const link = location.href.replace(/#.*/s, "") + (fragment ?? "#too-large");
    const isStep = modelOf(stored) !== modelOf(this.#shown);
    if (isStep || viewOf(stored) !== viewOf(this.#shown)) {
      this.holds(stored);
      try {
        history[isStep ? "pushState" : "replaceState"](fragment ? null : stored, "", link);
      } catch {
        // A sandboxed frame has no history of its own. The link is still good.
      }
    }
    return fragment && link;
  }
}
