import type { Claims, Observation } from "../ruin.ts";

/** What a file tells of how its claims were observed, as the options of a fit. */
export function observationOf({ censored, deductibles, limits, intervals, claimYears, period }: Claims): Observation {
  return { censored, deductibles, limits, intervals, ...(claimYears && period ? { claimYears, period } : {}) };
}
