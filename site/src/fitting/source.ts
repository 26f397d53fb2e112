import type { ClaimChoices, RateBasis } from "../document/stored.ts";
import { roundedJson } from "../model/catalogue.ts";
import type { JsonObject } from "../model/json.ts";
import type { Imported } from "../reader/reader.ts";
import type { SplicedFit as Fit, Fits } from "../ruin.ts";

/** The file behind a scenario's claims, and what was made of it. */
export interface Source {
  choices: ClaimChoices;
  imported: Imported;
  fits: Fits;
  /** Without one, the claims as they are. */
  fit?: Fit;
  basis: RateBasis;
  /** A premium per year, where a loading cannot serve. */
  premium?: number;
}

export const AS_THEY_ARE = "The claims as they are";

/** What a fit starts with, and the form then shows. */
export const OPENING_LOADING = 0.2;

const rounded = (value: object): JsonObject =>
  roundedJson(value, ["above", "below", "min", "limit", "deductible", "shift"]);

export const allFits = ({ fits, spliced }: Fits): Fit[] => [...fits, ...spliced];

const keptAmounts = new WeakMap<Fits, number[]>();

/** The claims that were fitted. It is the same list each time, since it may be long. */
export function amountsOf({ fits, imported }: Source): number[] {
  const amounts =
    keptAmounts.get(fits) ??
    fits.restated?.amounts ??
    imported.claims.amounts.filter((amount) => amount >= fits.threshold);
  keptAmounts.set(fits, amounts);
  return amounts;
}

/** The law of what is paid for a claim. */
export function lawOf(source: Source, fit: Fit | undefined): JsonObject {
  const { limit, empirical } = source.fits;
  const law = fit ? (fit.payments ?? fit.law) : empirical;
  return law ? rounded(law) : { law: "empirical", values: amountsOf(source), ...(limit ? { limit } : {}) };
}

/** Its mean, which is null where it is infinite. */
export const meanPayment = (fit: Fit): number | null => (fit.payments ? (fit.meanPayment ?? null) : fit.mean);

export const meanRate = ({ rate, history }: Fits, basis: RateBasis): number =>
  Number({ average: rate, latest: history?.latestRate, mixed: history?.mixedRate?.mean }[basis]);

export function arrivalsOf({ fits, basis }: Source): JsonObject {
  if (basis === "mixed") return rounded({ process: "mixed-poisson", rate: fits.history?.mixedRate });
  return rounded({ process: "poisson", rate: meanRate(fits, basis) });
}

/** A one-year model that takes nothing from any other scenario. */
export function scenarioOf(source: Source): JsonObject {
  return {
    version: 1,
    model: "continuous",
    capital: [Number(source.fits.sample.largest.toPrecision(1))],
    horizon: 1,
    interest: 0,
    claims: lawOf(source, source.fit),
    arrivals: arrivalsOf(source),
    premium: { process: "linear", ...(source.premium ? { rate: source.premium } : { loading: OPENING_LOADING }) },
  };
}

/** Whether the scenario's claims are still the source's, but perhaps for their limit. */
export function hasClaimsOf({ claims }: JsonObject, source: Source): boolean {
  const unlimited = (law: unknown): string =>
    JSON.stringify({ ...(law as object), limit: 0 }, (key, value) => (key === "limit" ? undefined : value));
  if (source.fit || source.fits.empirical) return unlimited(claims) === unlimited(lawOf(source, source.fit));
  const [{ values, ...rest }, amounts] = [(claims ?? {}) as JsonObject, amountsOf(source)];
  const isSame =
    Array.isArray(values) && values.length === amounts.length && amounts.every((amount, i) => amount === values[i]);
  return isSame && unlimited(rest) === unlimited({ law: "empirical" });
}

export const originOf = ({ fit, choices }: Source): string =>
  fit
    ? `The claims are the fit “${fit.name}” to ${choices.name}.`
    : `The claims are those of ${choices.name}, as they are.`;

/** What a reader of the capital should know about the law and the rate. */
export function cautionsOf({ fit, fits: { history, warnings }, basis }: Source): string[] {
  const ofLaw = fit
    ? fit.warnings.map((warning) => `${fit.name}: ${warning}`)
    : ["The claims as they are allow none larger than the largest so far, so this capital is likely too low."];
  const rate = { average: "the average rate", latest: "the latest rate", mixed: "a mixed rate" }[basis];
  return [
    ...warnings,
    ...ofLaw,
    ...(history?.warnings.length ? [`${history.warnings.join(" ")} The model has ${rate}.`] : []),
  ];
}
