import { api } from "../api.ts";
import { type CapitalRange, capitalTable, pricesInWords, rangeInWords, rangeWork } from "../fitting/range.ts";
import { reportOf } from "../fitting/report.ts";
import { cautionsOf, originOf, type Source } from "../fitting/source.ts";
import { quoted, quotedPercent, short, significant, supportedDigits } from "../model/format.ts";
import { asScenario, capitalsOf, type JsonObject } from "../model/json.ts";
import { amountOf, eventName } from "../model/sentences.ts";
import { atAnyCapital, atFirstCapital } from "../results/answer.ts";
import type { Question } from "../results/work.ts";
import type { Options, Solution } from "../ruin.ts";
import { type Block, type Context, type Control, type View, warningsOf } from "./view.ts";

/** A distribution that was fitted to claims supports no more. */
const FITTED_DIGITS = 3;

const unknownOf = ({ find }: JsonObject): Solution["for"] => (find === "premium" ? "premium" : "capital");

export function solutionQuestion({ answer, target }: Context, unknown: Solution["for"]): Question<Solution> {
  const { seed, workers, relativeError, maxSeconds } = answer.options as Options;
  const wanted = { target, for: unknown, seed, workers, relativeError, maxSeconds };
  const scenario = (unknown === "capital" ? atAnyCapital : atFirstCapital)(answer.scenario);
  return { inputs: [scenario, wanted], work: (signal) => api.solve(asScenario(scenario), { ...wanted, signal }) };
}

const digitsOf = ({ value, upper }: Solution, source?: Source): number =>
  supportedDigits(value, upper - value, source ? FITTED_DIGITS : 5);

export const solvedAmount = (solution: Solution, source?: Source): string =>
  (source ? "about " : "") + amountOf(solution, digitsOf(solution, source));

export const targetControl = (label: string, { target }: Context): Control => ({
  label,
  name: "target",
  value: target,
  set: (value?: number) => ({ target: value }),
});

function errorInWords(solution: Solution): Block[] {
  const { method, error, value, lower, upper, converged } = solution;
  if (error === 0 || value <= lower) return [];
  if (method === "exact" && converged) return [{ help: `The estimated error is ${short(upper - value, 1)}.` }];
  const [from, to] = [lower, upper].map((end) => significant(end, digitsOf(solution) + 1));
  return [{ help: `${converged ? "From simulation, with a 95% interval of" : "It lies from"} ${from} to ${to}.` }];
}

function solutionInWords(solution: Solution, { answer: { scenario }, source }: Context): Block {
  const premium = scenario.model === "discrete" ? "an extra premium per period" : "a constant premium rate";
  const what = solution.for === "capital" ? "a capital" : premium;
  const given = solution.for === "capital" ? "" : `, at a capital of ${quoted(capitalsOf(scenario)[0] ?? 0)}`;
  const chance = solution.target < 1e-3 ? quoted(solution.target) : quotedPercent(solution.target);
  const strong = solvedAmount(solution, source);
  return { finding: [`${eventName(scenario)} falls to ${chance} with ${what} of `, { strong }, `${given}.`] };
}

function rangeBlocks(range: CapitalRange, solution: Solution, source: Source, { answer }: Context): Block[] {
  const download = {
    name: "ruin-report.html",
    type: "text/html",
    content: () => reportOf(source, answer, solution, range),
  };
  return [
    ...rangeInWords(range, source, answer.scenario).map((strong) => ({ text: [{ strong }] })),
    { table: capitalTable(range, source) },
    { help: pricesInWords(range) },
    ...(range.whole ? [{ button: "Save a report to print", action: { download } }] : []),
  ];
}

/** Solves backwards, for the capital or the premium. A capital that rests on a file of claims comes with its uncertainty. */
export const target: View<{ solution: Solution; range?: CapitalRange }> = {
  title: "Required capital",
  figures: (settings) => (unknownOf(settings) === "capital" ? ["capital"] : []),
  controls: (context) => [
    {
      label: "Find the least",
      choices: ["capital", "premium"].map((name): [string, string] => [name, name]),
      value: unknownOf(context.settings),
      set: (find: string) => ({ settings: { find } }),
    },
    targetControl("Target probability", context),
  ],
  ask(context) {
    const unknown = unknownOf(context.settings);
    const source = unknown === "capital" ? context.source : undefined;
    const { inputs, work } = solutionQuestion(context, unknown);
    return {
      inputs: [inputs, source?.choices],
      async work(signal, report) {
        const solution = await work(signal, () => {});
        if (!source) return { solution };
        report({ solution });
        const range = await rangeWork(context.answer, source, solution)(signal, (range) => report({ solution, range }));
        return { solution, range };
      },
    };
  },
  show({ solution, range }, context) {
    const { source } = context;
    return [
      solutionInWords(solution, context),
      ...(source ? [{ help: originOf(source) }] : errorInWords(solution)),
      ...warningsOf([...solution.warnings, ...(source ? cautionsOf(source) : [])]),
      ...(range && source ? rangeBlocks(range, solution, source, context) : []),
    ];
  },
};
