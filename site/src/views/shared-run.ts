import { call } from "../api.ts";
import type { Point, Result } from "../ruin.ts";
import { type Answer, chartOptions, isSolved } from "./answer.ts";

type Listener = (points: Point[]) => void;

/** One run over every capital that the views of an answer ask for at the same moment. It ends when they all leave. */
class SharedRun {
  #capitals = new Set<number>();
  #listeners = new Set<Listener>();
  #controller = new AbortController();
  #started = false;
  #result: Promise<Result>;

  constructor({ scenario, options }: Answer) {
    // The views of one answer update within one task.
    this.#result = new Promise((resume) => setTimeout(resume)).then(() => {
      this.#started = true;
      return call<Result>(
        "chart",
        { ...scenario, capital: [...this.#capitals] },
        { ...chartOptions(options, this.#controller.signal), onProgress: ({ points }) => this.#tell(points) },
      );
    });
  }

  #tell(points: Point[]): void {
    for (const listener of this.#listeners) listener(points);
  }

  async join(capitals: number[], signal: AbortSignal, report: Listener): Promise<Point[]> {
    const own = (points: Point[]): Point[] =>
      capitals.flatMap((u) => points.find(({ capital }) => capital === u) ?? []);
    const listener: Listener = (points) => report(own(points));
    for (const capital of capitals) this.#capitals.add(capital);
    this.#listeners.add(listener);
    signal.addEventListener("abort", () => {
      this.#listeners.delete(listener);
      if (this.#listeners.size === 0) this.#controller.abort();
    });
    return own((await this.#result).points);
  }

  get open(): boolean {
    return !this.#started && !this.#controller.signal.aborted;
  }
}

const latest = new WeakMap<Answer, SharedRun>();

/** A solution holds every capital at once. Simulation would split its time between the views, so there each runs alone. */
export function pointsAt(answer: Answer, capitals: number[], signal: AbortSignal, report: Listener): Promise<Point[]> {
  const waiting = latest.get(answer);
  const run = waiting?.open && isSolved(answer) ? waiting : new SharedRun(answer);
  latest.set(answer, run);
  return run.join(capitals, signal, report);
}
