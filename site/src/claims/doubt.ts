// How far a capital moves with the law, and with the luck of the claims.

import { api } from "../api.ts";
import { short } from "../model/format.ts";
import { asScenario, type JsonObject, valueAt } from "../model/json.ts";
import { inWords } from "../model/messages.ts";
import type { Solution, SplicedFit, Uncertainty } from "../ruin.ts";
import type { Cell, TableData } from "../share/tables.ts";
import type { Work } from "../ui/job.ts";
import { type Answer, atFirstCapital, chartOptions } from "../views/answer.ts";
import { ranked, verdictOn } from "./fits.ts";
import { observationOf } from "./observation.ts";
import { AS_THEY_ARE, arrivalsOf, lawOf, meanPayment, type Source } from "./source.ts";

interface UnderLaw {
  fit?: SplicedFit;
  /** Or why there is none. */
  solution: Solution | string;
}

export interface Doubt {
  laws: UnderLaw[];
  /** The premium per year, where it was held as an amount. */
  premium?: number;
  resampled?: Uncertainty | string;
  progress: number;
}

const SECONDS = { law: 15, bootstrap: 120 };
/** The engine's least. */
export const LEAST_REPLICATES = 20;

const rateIsEstimated = (scenario: JsonObject, source: Source): boolean =>
  source.basis === "average" && valueAt(scenario, "arrivals.rate") === arrivalsOf(source).rate;

export function resample(
  { scenario, options }: Answer,
  source: Source,
  signal: AbortSignal,
  onProgress: (partial: Uncertainty) => void,
  target?: number,
): Promise<Uncertainty> {
  const { fits, imported, inflation } = source;
  const rate = rateIsEstimated(scenario, source) ? "estimated" : "fixed";
  const settings = {
    ...chartOptions(options, signal, SECONDS.bootstrap),
    ...observationOf(imported.claims),
    claims: imported.claims.amounts,
    threshold: fits.restated?.threshold ?? fits.threshold,
    limit: fits.limit,
    inflation,
    rate,
    target,
  } as const;
  return api.bootstrap(asScenario(scenario), { ...settings, onProgress });
}

/** Solves under each plausible law, and then under the chosen one for each resampling of the claims. */
export function doubtWork(answer: Answer, source: Source, chosen: Solution): Work<Doubt> {
  return async (signal, report) => {
    const scenario = atFirstCapital(answer.scenario);
    const { money } = answer.description;
    // The premium is set before the true law is known, so it stays what it is in money.
    const premium = valueAt(scenario, "premium.process") === "linear" ? money.premium : undefined;
    const held = premium === undefined ? scenario : { ...scenario, premium: { process: "linear", rate: premium } };
    const doubt: Doubt = { laws: [], premium, progress: 0 };
    for (const fit of [...ranked(source.fits).filter((each) => each.plausible || each === source.fit), undefined]) {
      const claims = { ...lawOf(source, fit), limit: valueAt(scenario, "claims.limit") };
      const options = {
        ...chartOptions(answer.options, signal, SECONDS.law),
        relativeError: 0.01,
        target: chosen.target,
      };
      const solution =
        fit === source.fit ? chosen : await api.solve(asScenario({ ...held, claims }), options).catch(inWords);
      doubt.laws = [...doubt.laws, { fit, solution }];
      report({ ...doubt });
    }
    const partly = (resampled: Uncertainty): void => report({ ...doubt, resampled, progress: resampled.progress });
    const resampled = await resample({ ...answer, scenario }, source, signal, partly, chosen.target).catch(inWords);
    return { ...doubt, resampled, progress: 1 };
  };
}

const settledCapital = ({ solution }: UnderLaw): number[] =>
  typeof solution !== "string" && solution.converged ? [solution.value] : [];

export function doubtInWords({ laws, resampled }: Doubt, source: Source, scenario: JsonObject): string[] {
  const values = laws.filter(({ fit }) => fit?.plausible).flatMap(settledCapital);
  const words: string[] = [];
  const plausible = ranked(source.fits).filter((fit) => fit.plausible).length;
  if (values.length > 1)
    words.push(
      `${values.length < plausible ? `So far ${values.length} of the` : "The"} ${plausible} laws that these claims do not contradict give capitals from ${short(Math.min(...values), 3)} to ${short(Math.max(...values), 3)}.`,
    );
  if (typeof resampled === "string") return [...words, `The claims could not be resampled. ${resampled}`];
  if (!resampled?.capital || resampled.replicates < LEAST_REPLICATES) return words;
  const { lower, upper } = resampled.capital;
  const fixed = rateIsEstimated(scenario, source) ? "" : ", with the rate held fixed";
  return [
    ...words,
    `Even if your law is of the right kind, the luck of these claims leaves the capital between ${short(lower, 2)} and ${short(upper, 2)}: a 95% interval from ${resampled.replicates} resamplings${fixed}.`,
    ...resampled.warnings,
  ];
}

function capitalCell({ solution }: UnderLaw): Cell {
  if (typeof solution === "string") return `none: ${solution}`;
  return {
    value: solution.value,
    text: `${solution.converged ? "" : "roughly "}${short(solution.value, solution.converged ? 3 : 1)}`,
  };
}

export function capitalTable({ laws }: Doubt, source: Source): TableData {
  return {
    caption: "The capital under each law",
    columns: ["Law", "Mean claim", "Capital", "Verdict"],
    rows: laws.map((each) => {
      const { fit } = each;
      const mean = fit ? meanPayment(fit) : source.fits.sample.mean;
      const verdict = fit ? verdictOn(fit, source.fits) : "has no tail";
      return [
        fit?.name ?? AS_THEY_ARE,
        mean === null ? "infinite" : { value: mean, text: short(mean) },
        capitalCell(each),
        fit === source.fit ? `your choice; ${verdict}` : verdict,
      ];
    }),
  };
}

export const premiumInWords = ({ premium }: Doubt): string =>
  premium === undefined ? "" : `Every law has the same premium, of ${short(premium)} a year.`;
