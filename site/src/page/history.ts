import { type Stored, toFragment } from "../share/link.ts";

const SETTLE_MS = 500;

/** Keeps the scenario in the address. Edits in quick succession make one step of the history. */
export class Address {
  #timer?: ReturnType<typeof setTimeout>;
  #shown = "";

  /** Notes what the present address holds, and drops an edit that was still to be written. */
  holds(stored: Stored): void {
    clearTimeout(this.#timer);
    this.#shown = JSON.stringify([stored.scenario, stored.options ?? {}]);
  }

  record(stored: Stored, atOnce = false): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.write(stored), atOnce ? 0 : SETTLE_MS);
  }

  /** Returns the link, or nothing if the scenario is too large for one. */
  write(stored: Stored): string | undefined {
    const fragment = toFragment(stored);
    const link = location.href.replace(/#.*/s, "") + (fragment ?? "#too-large");
    if (JSON.stringify([stored.scenario, stored.options ?? {}]) !== this.#shown) {
      this.holds(stored);
      try {
        history.pushState(fragment ? null : stored, "", link);
      } catch {
        // A sandboxed frame has no history of its own. The link is still good.
      }
    }
    return fragment && link;
  }
}
