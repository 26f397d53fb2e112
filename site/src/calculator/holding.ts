/** While the reader holds a slider or a point, the results keep their heights, so that nothing moves under the finger. */
export class Holding {
  held = false;
  readonly #host: HTMLElement & { requestUpdate(): void };

  constructor(host: HTMLElement & { requestUpdate(): void }) {
    this.#host = host;
  }

  hold(released: () => void): void {
    const cards = [...this.#host.querySelectorAll<HTMLElement>(".bar, .results .card")];
    const heights = cards.map((card) => getComputedStyle(card).height);
    for (const [i, card] of cards.entries()) Object.assign(card.style, { height: heights[i], overflow: "hidden" });
    const listening = new AbortController();
    const release = (): void => {
      listening.abort();
      for (const card of cards) Object.assign(card.style, { height: "", overflow: "" });
      this.held = false;
      released();
    };
    for (const name of ["pointerup", "pointercancel", "blur"])
      addEventListener(name, release, { signal: listening.signal });
    this.held = true;
    this.#host.requestUpdate();
  }
}
