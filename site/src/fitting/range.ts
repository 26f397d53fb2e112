// Model and parameter uncertainty: how far a capital moves with the distribution, and with the sample.

import { api } from "../api.ts";
import { short } from "../model/format.ts";
import { asScenario, type JsonObject, treatiesOf, valueAt } from "../model/json.ts";
import { inWords } from "../model/messages.ts";
import { atFirstCapital, type Model } from "../results/answer.ts";
import { modelOf } from "../results/answering.ts";
import { chartOptions, type Work } from "../results/work.ts";
import type { Solution, SplicedFit, Uncertainty } from "../ruin.ts";
import { type Cell, numberCell, type TableData } from "../share/tables.ts";
import { ranked, verdictOn } from "./fits.ts";
import { observationOf } from "./observation.ts";
import { AS_THEY_ARE, arrivalsOf, lawOf, type Source } from "./source.ts";

interface UnderLaw {
  fit?: SplicedFit;
  /** That of a claim in the scenario, with its limit. It is missing where it is infinite. */
  mean?: number;
  /** Or why there is none. */
  solution: Solution | string;
}

export interface CapitalRange {
  laws: UnderLaw[];
  /** The premium per year, where it was held as an amount. */
  premium?: number;
  /** The treaties' price per year, which was held too. */
  reinsuranceCost?: number;
  resampled?: Uncertainty | string;
  /** Every distribution was tried, and the resampling has ended. */
  whole: boolean;
}

const SECONDS = { law: 15, bootstrap: 120 };
/** The engine's least. */
export const LEAST_REPLICATES = 20;

const rateIsEstimated = (scenario: JsonObject, source: Source): boolean =>
  source.basis === "average" && valueAt(scenario, "arrivals.rate") === arrivalsOf(source).rate;

/** The premium and the treaties' prices are agreed before the distribution is known, so they stay what they are in money. */
function withPricesHeld({ scenario, description: { money, treaties } }: Model): JsonObject {
  const held = { ...scenario };
  if (valueAt(scenario, "premium.process") === "linear") held.premium = { process: "linear", rate: money.premium };
  if (scenario.reinsurance)
    held.reinsurance = treatiesOf(scenario).map(({ loading: _, ...treaty }, i) => ({
      ...treaty,
      price: treaties[i]?.price,
    }));
  return held;
}

export function resample(
  answer: Model,
  source: Source,
  signal: AbortSignal,
  onProgress: (partial: Uncertainty) => void,
  target?: number,
): Promise<Uncertainty> {
  const [{ fits, imported, choices }, scenario] = [source, withPricesHeld(answer)];
  const rate = rateIsEstimated(scenario, source) ? "estimated" : "fixed";
  const settings = {
    ...chartOptions(answer.options),
    maxSeconds: SECONDS.bootstrap,
    signal,
    ...observationOf(imported.claims),
    claims: imported.claims.amounts,
    threshold: fits.restated?.threshold ?? fits.threshold,
    limit: fits.limit,
    inflation: choices.typed?.inflation,
    rate,
    target,
  } as const;
  return api.bootstrap(asScenario(scenario), { ...settings, onProgress });
}

/** Solves under each plausible law, and then under the chosen one for each resampling of the claims. */
export function rangeWork(answer: Model, source: Source, chosen: Solution): Work<CapitalRange> {
  return async (signal, report) => {
    const scenario = atFirstCapital(answer.scenario);
    const { money } = answer.description;
    const premium = valueAt(scenario, "premium.process") === "linear" ? money.premium : undefined;
    const held = atFirstCapital(withPricesHeld(answer));
    const range: CapitalRange = { laws: [], premium, reinsuranceCost: money.reinsuranceCost, whole: false };
    for (const fit of [...ranked(source.fits).filter((each) => each.plausible || each === source.fit), undefined]) {
      const claims = { ...lawOf(source, fit), limit: valueAt(scenario, "claims.limit") };
      const options = {
        ...chartOptions(answer.options),
        maxSeconds: Math.max(SECONDS.law, Number(answer.options.maxSeconds ?? 0)),
        signal,
        relativeError: 0.01,
        target: chosen.target,
      };
      const solution =
        fit === source.fit ? chosen : await api.solve(asScenario({ ...held, claims }), options).catch(inWords);
      const described = await modelOf({ scenario: { ...held, claims } }, signal).catch(() => undefined);
      range.laws = [
        ...range.laws,
        { fit, solution, mean: described ? described.description.laws.claims?.moments.mean : Number.NaN },
      ];
      report({ ...range });
    }
    const partly = (resampled: Uncertainty): void => report({ ...range, resampled });
    const resampled = await resample({ ...answer, scenario }, source, signal, partly, chosen.target).catch(inWords);
    return { ...range, resampled, whole: true };
  };
}

const settledCapital = ({ solution }: UnderLaw): number[] =>
  typeof solution !== "string" && solution.converged ? [solution.value] : [];

export function rangeInWords({ laws, resampled, whole }: CapitalRange, source: Source, scenario: JsonObject): string[] {
  const values = laws.filter(({ fit }) => fit?.plausible).flatMap(settledCapital);
  const words: string[] = [];
  const plausible = ranked(source.fits).filter((fit) => fit.plausible).length;
  if (values.length > 1)
    words.push(
      `${values.length < plausible ? `${whole ? "" : "So far "}${values.length} of the` : "The"} ${plausible} distributions that these claims do not contradict give capitals from ${short(Math.min(...values), 3)} to ${short(Math.max(...values), 3)}.`,
    );
  if (typeof resampled === "string") return [...words, `The claims could not be resampled. ${resampled}`];
  if (!resampled?.capital || resampled.replicates < LEAST_REPLICATES) return words;
  const { lower, upper } = resampled.capital;
  const fixed = rateIsEstimated(scenario, source) ? "" : ", with the rate held fixed";
  return [
    ...words,
    `Even if your distribution is of the right family, parameter uncertainty leaves the capital between ${short(lower, 2)} and ${short(upper, 2)}: a 95% interval from ${resampled.replicates} resamplings${fixed}.`,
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

export function capitalTable({ laws }: CapitalRange, source: Source): TableData {
  return {
    caption: "The capital under each distribution",
    columns: ["Distribution", "Mean claim", "Capital", "Verdict"],
    rows: laws.map((each) => {
      const { fit, mean } = each;
      const verdict = fit ? verdictOn(fit, source.fits) : "has no tail";
      return [
        fit?.name ?? AS_THEY_ARE,
        mean === undefined ? "infinite" : numberCell(mean),
        capitalCell(each),
        fit === source.fit ? `your choice; ${verdict}` : verdict,
      ];
    }),
  };
}

export function pricesInWords({ premium, reinsuranceCost }: CapitalRange): string {
  const sentences = [
    premium !== undefined && `Every distribution has the same premium, of ${short(premium)} a year.`,
    reinsuranceCost && `The reinsurance keeps its price, of ${short(reinsuranceCost)} a year.`,
  ];
  return sentences.filter(Boolean).join(" ");
}
