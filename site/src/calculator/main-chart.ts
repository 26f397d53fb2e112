import type { ReactiveControllerHost } from "lit";
import type { ChartSpec } from "../drawing/series.ts";
import type { Grid } from "../model/grids.ts";
import { capitalsOf, type JsonObject } from "../model/json.ts";
import { Job } from "../ui/job.ts";
import type { Answer, Curve } from "../views/answer.ts";
import { capitalChart, gridOf } from "../views/capital.ts";
import { curveWork } from "../views/curve.ts";

/** The chart against capital. It keeps its picture until the next is ready, and its axes while a slider moves. */
export class MainChart {
  spec?: ChartSpec;
  /** The picture is of an earlier scenario. */
  stale = false;
  readonly job: Job<Curve>;
  readonly #pinned: Job<Curve>;
  #curve?: Curve;
  #madeFrom: unknown[] = [];

  constructor(host: ReactiveControllerHost) {
    this.job = new Job(host);
    this.#pinned = new Job(host);
  }

  /** The present grid, unless a capital has left it. */
  gridWhileSliding(answer: Answer, scenario: JsonObject): Grid {
    const { grid } = this.#curve ?? {};
    const inside = (u: number): boolean => u >= (grid?.capitals[0] ?? Infinity) && u <= (grid?.capitals.at(-1) ?? 0);
    return grid && capitalsOf(scenario).every(inside) ? grid : gridOf({ ...answer, scenario });
  }

  update(answer: Answer, current: boolean, drawn: string[], pinned?: Answer): void {
    if (current) this.#compute(answer, pinned);
    else if (this.job.busy) this.job.suspend();
    const curve = answer.curve ?? this.#curveFor(answer, current);
    this.stale = !curve && this.#curve !== undefined && !this.job.error;
    const compared = pinned && this.#curveOfPinned(pinned);
    const madeFrom = [answer, curve, compared, drawn.join()];
    if (this.stale || madeFrom.every((each, i) => each === this.#madeFrom[i])) return;
    const spec = capitalChart(answer, drawn, curve, compared);
    if (curve && curve !== this.job.value) spec.y = { ...spec.y, covers: this.#heights() };
    this.spec = spec;
    this.#curve = curve;
    this.#madeFrom = madeFrom;
  }

  #curveFor({ scenario }: Answer, current: boolean): Curve | undefined {
    const { value, stale } = this.job;
    // An edit that changes nothing, such as 5 to 5.0, leaves the last curve current.
    if (value && !stale && (current || value.scenario === scenario)) return value;
    return this.#curve?.scenario === scenario ? this.#curve : undefined;
  }

  #curveOfPinned({ scenario }: Answer): Curve | undefined {
    const { value, stale } = this.#pinned;
    return !stale || value?.scenario === scenario ? value : undefined;
  }

  #compute(answer: Answer, pinned?: Answer): void {
    const grid = gridOf(answer);
    void this.job.start([answer.scenario, answer.options.seed, grid], curveWork(answer, grid));
    if (pinned) void this.#pinned.start([pinned.scenario, pinned.options.seed, grid], curveWork(pinned, grid));
  }

  #heights(): number[] {
    const drawn = this.spec?.series.flatMap(({ data, aside }) => (aside ? [] : data.flatMap(({ y }) => y || []))) ?? [];
    const all = [...drawn, ...(this.spec?.y.covers ?? [])];
    return all.length > 0 ? [Math.min(...all), Math.max(...all)] : [];
  }
}
