import { api, call } from "../api.ts";
import { asScenario, type JsonObject } from "../model/json.ts";
import { inWords } from "../model/messages.ts";
import type { Formula, Options, Point, Result, Scenario } from "../ruin.ts";
import { atFirstCapital } from "./answer.ts";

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
        done.push({ x, problem: inWords(error as Error) });
      }
      report(sorted());
    }
  };
  await Promise.all([work(), work()]);
  return sorted();
}
