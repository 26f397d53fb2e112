import type { Inputs } from "../document/stored.ts";
import type { Grid } from "../model/grids.ts";
import { type Answer, atAnyCapital } from "../results/answer.ts";
import { previewOf } from "../results/answering.ts";
import { keyOf } from "../results/work.ts";
import type { RuinError } from "../ruin.ts";

/** While one worker computes a frame, another can begin the next. */
const MOST_AT_ONCE = 2;

export interface FrameListener {
  shown(inputs: Inputs, answer: Answer): void;
  refused(inputs: Inputs, error: RuinError): void;
}

/** The previews of a drag. Each runs to its end, since cancelling them would show none, and the next takes the latest inputs. */
export class Frames {
  readonly #listener: FrameListener;
  #waiting?: { inputs: Inputs; grid: Grid };
  #running = 0;
  #lastBegun = 0;
  #lastHeard = 0;
  #lastModel = "";

  constructor(listener: FrameListener) {
    this.#listener = listener;
  }

  ask(inputs: Inputs, grid: Grid): void {
    this.#waiting = { inputs, grid };
    void this.#begin();
  }

  /** Nothing more is heard of those that were asked for. */
  drop(): void {
    [this.#waiting, this.#lastHeard] = [undefined, this.#lastBegun];
  }

  async #begin(): Promise<void> {
    if (!this.#waiting || this.#running === MOST_AT_ONCE) return;
    const [{ inputs, grid }, place] = [this.#waiting, ++this.#lastBegun];
    const model = keyOf(atAnyCapital(inputs.scenario));
    const once = model !== this.#lastModel;
    [this.#waiting, this.#lastModel] = [undefined, model];
    this.#running++;
    const tell = await previewOf(inputs, grid, once).then(
      (answer) => () => this.#listener.shown(inputs, answer),
      (error) => () => this.#listener.refused(inputs, error),
    );
    this.#running--;
    void this.#begin();
    if (place <= this.#lastHeard) return;
    this.#lastHeard = place;
    tell();
  }
}
