import { api, call } from "../api.ts";
import type { Axis, Datum } from "../drawing/series.ts";
import { catalogue } from "../model/catalogue.ts";
import { asScenario, capitalsOf, type JsonObject } from "../model/json.ts";
import type { Formula, Options, Point, Result, Scenario } from "../ruin.ts";
import type { Provenance } from "../share/tables.ts";
import type { Job } from "../ui/job.ts";
import { inputs, Part } from "../ui/part.ts";

/** A scenario with its results. */
export interface Answer {
  scenario: JsonObject;
  options: JsonObject;
  result: Result;
  formulas: Formula[];
  finished: boolean;
}

export const isSolved = ({ result }: Answer): boolean => result.points.every(({ method }) => method === "exact");

export const PSI: Axis = { label: "Ruin probability", log: true };

/** For what is made from a file of claims. */
export const WITHOUT_SCENARIO: Provenance = { release: catalogue.release, seed: 1 };

export function provenanceOf({ scenario, options }: Pick<Answer, "scenario" | "options">): Provenance {
  return { release: catalogue.release, seed: Number(options.seed ?? 1), scenario, options };
}

/** A chart needs less accuracy than the answer, and must not keep the workers long. */
export function chartOptions(options: JsonObject, signal: AbortSignal, maxSeconds = 8): Options {
  const { seed, workers } = options as Options;
  return { seed, workers, relativeError: 0.04, maxSeconds, signal };
}

/** A point that says nothing is left off a chart. */
export function datumOf(x: number, point: Point): Datum {
  return point.upper - point.lower < 1 && point.probability > 0
    ? { x, y: point.probability, low: point.lower, high: point.upper }
    : { x, y: null };
}

export const atFirstCapital = (scenario: JsonObject): JsonObject => ({ ...scenario, capital: capitalsOf(scenario)[0] });

export interface Varied {
  x: number;
  point?: Point;
  formulas?: Formula[];
  problem?: string;
}

const formulasOf = async (scenario: Scenario, options: Options): Promise<Formula[] | undefined> =>
  (await api.asymptote(scenario, options).catch(() => undefined))?.formulas;

/** Reads the rising horizons off one solution. */
export async function alongHorizon(horizons: number[], scenario: JsonObject, options: Options): Promise<Varied[]> {
  const at = (horizon: number): Scenario => asScenario({ ...atFirstCapital(scenario), horizon });
  const [{ points }, ...formulas] = await Promise.all([
    call<Result>("chart", scenario, { ...options, horizons } as Options),
    ...horizons.map((horizon) => formulasOf(at(horizon), options)),
  ]);
  return horizons.map((x, i) => ({ x, point: points[i], formulas: formulas[i] }));
}

/** Runs a scenario for each value, two at a time, reporting as they come. One that is refused keeps the reason. */
export async function vary(
  values: number[],
  scenarioAt: (value: number) => JsonObject,
  options: Options,
  report: (partial: Varied[]) => void,
): Promise<Varied[]> {
  const done: Varied[] = [];
  const waiting = [...values];
  const sorted = (): Varied[] => done.toSorted((a, b) => a.x - b.x);
  const work = async (): Promise<void> => {
    for (let x = waiting.shift(); x !== undefined && !options.signal?.aborted; x = waiting.shift()) {
      const scenario = asScenario(atFirstCapital(scenarioAt(x)));
      try {
        const { points } = await call<Result>("chart", scenario, options);
        done.push({ x, point: points[0], formulas: await formulasOf(scenario, options) });
      } catch (error) {
        done.push({ x, problem: (error as Error).message });
      }
      report(sorted());
    }
  };
  await Promise.all([work(), work()]);
  return sorted();
}

/** A view that works something out from the answer. */
export abstract class View extends Part {
  static override properties = inputs("answer", "current");
  declare answer: Answer;
  /** The answer is final or a solver's, and belongs to the present inputs. */
  declare current: boolean;

  protected get provenance(): Provenance {
    return provenanceOf(this.answer);
  }

  protected abstract compute(): void;
  protected abstract job: Pick<Job<unknown>, "busy" | "stale" | "suspend">;

  protected override willUpdate(): void {
    if (this.current) this.compute();
    else if (this.job.busy || !this.job.stale) this.job.suspend();
  }
}
