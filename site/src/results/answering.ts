// The calls that make an answer.
import { api, call } from "../api.ts";
import type { Inputs } from "../document/stored.ts";
import type { Description } from "../model/catalogue.ts";
import type { Grid } from "../model/grids.ts";
import { asScenario, capitalsOf, type JsonObject } from "../model/json.ts";
import { inWords } from "../model/messages.ts";
import type { Adjustment, Formula, Options, Point, Result } from "../ruin.ts";
import type { Answer, Model, Theory } from "./answer.ts";
import { SECONDS } from "./curve.ts";
import { chartOptions, keyOf, patiently, type Work } from "./work.ts";

/** A frame of a moving slider may take so long, for a model that is slow. */
const PREVIEW_SECONDS = 0.7;

const described = new WeakMap<JsonObject, Model>();

/** The model of inputs that the engine has accepted before. */
export function knownModel({ scenario, options = {} }: Inputs): Model | undefined {
  const model = described.get(scenario);
  return model && keyOf(model.options) === keyOf(options) ? model : undefined;
}

/** Rejects if the engine refuses the inputs. */
export async function modelOf(inputs: Inputs, signal?: AbortSignal): Promise<Model> {
  const { scenario, options = {} } = inputs;
  const model = knownModel(inputs) ?? {
    scenario,
    options,
    description: await call<Description>("describe", scenario, { ...options, signal }),
  };
  described.set(scenario, model);
  return model;
}

/** A formula that fails leaves a warning. */
export async function theoryOf({ scenario, options }: Model, signal: AbortSignal): Promise<Theory> {
  const [adjustment, found] = await Promise.all([
    api.adjustment(asScenario(scenario), { signal }).catch(() => undefined),
    patiently({ maxSeconds: options.maxSeconds }, SECONDS.formulas, (timed) =>
      api.asymptote(asScenario(scenario), { ...timed, signal }),
    ).then(
      ({ formulas }) => ({ formulas, warnings: [] }),
      (error: Error) => ({ formulas: [], warnings: [`The formulas are missing. ${inWords(error)}`] }),
    ),
  ]);
  return { ...found, adjustment };
}

export const runWork =
  (model: Model): Work<Answer> =>
  async (signal, report) => {
    const onProgress = (result: Result): void => report({ ...model, result });
    const attempt = (options: Options): Promise<Result> =>
      api.run(asScenario(model.scenario), { ...options, signal, onProgress });
    const isKnown = ({ points }: Result): boolean => points.some(({ lower, upper }) => upper - lower < 1);
    // A time limit of the user's own holds. The usual one gives way to a device that finds nothing within it.
    const isLimited = model.options.maxSeconds !== undefined;
    const result = await (isLimited ? attempt(model.options) : patiently(model.options, SECONDS.run, attempt, isKnown));
    return { ...model, result, finished: true };
  };

interface Preview {
  description: Description;
  points: Point[];
  formulas: Formula[] | null;
  adjustment: Adjustment | null;
}

/** A rough answer with its curve, from one call. Rejects if the engine refuses the inputs. "Once" says that the next has another model. */
export async function previewOf({ scenario, options = {} }: Inputs, grid: Grid, once: boolean): Promise<Answer> {
  const asked = { ...chartOptions(options), maxSeconds: PREVIEW_SECONDS, grid: grid.capitals, once: Number(once) };
  const { description, points, formulas, adjustment } = await call<Preview>("preview", scenario, asked as Options);
  const own = capitalsOf(scenario).length;
  const along = (formulas ?? []).map((formula) => ({ ...formula, values: formula.values.slice(own) }));
  return {
    scenario,
    options,
    description,
    result: { points: points.slice(0, own), warnings: [] },
    theory: { formulas: formulas ?? [], adjustment: adjustment ?? undefined, warnings: [] },
    curve: { grid, points: points.slice(own), formulas: along },
  };
}

export type WholeAnswer = Required<Omit<Answer, "curve">>;

export async function answerOf(
  inputs: Inputs,
  signal: AbortSignal,
  report: (partial: Answer) => void = () => {},
): Promise<WholeAnswer> {
  const model = await modelOf(inputs, signal);
  report(model);
  const [answer, theory] = await Promise.all([runWork(model)(signal, report), theoryOf(model, signal)]);
  return { ...answer, theory } as WholeAnswer;
}
