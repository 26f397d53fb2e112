import { type Stored, toFragment } from "../share/link.ts";

const SETTLE_MS = 500;

/** Keeps the scenario in the address. Edits in quick succession make one step of the history. */
export class Address {
  #timer?: ReturnType<typeof setTimeout>;
  #shown = "";
  #turn = 0;

  /** Notes what the present address holds, and drops an edit that was still to be written. */
  holds(stored: Stored): void {
    clearTimeout(this.#timer);
    this.#turn++;
    this.#shown = JSON.stringify([stored.scenario, stored.options ?? {}]);
  }

  record(stored: Stored, atOnce = false): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.write(stored), atOnce ? 0 : SETTLE_MS);
  }

  /** Resolves to the link, or to nothing if the scenario is too large for one. */
  async write(stored: Stored): Promise<string | undefined> {
    const turn = ++this.#turn;
    const fragment = await toFragment(stored);
    const link = location.href.replace(/#.*/s, "") + (fragment ?? "#too-large");
    if (turn === this.#turn && JSON.stringify([stored.scenario, stored.options ?? {}]) !== this.#shown) {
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
