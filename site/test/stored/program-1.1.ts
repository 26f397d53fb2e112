// A program for release 1.1. It has to compile against that release's types, and against every later one's.
import ruin, {
  type ContinuousScenario,
  type Dependence,
  type FitOptions,
  type JointDependence,
  type Scenario,
  type SequenceDependence,
  type Treaty,
} from "./ruin.js";

export const joining = (scenario: ContinuousScenario): SequenceDependence | undefined => scenario.claimDependence;

export const either = (dependence: SequenceDependence | JointDependence): Dependence => dependence;

export const covered = (scenario: ContinuousScenario, treaties: Treaty[]): Scenario => ({
  ...scenario,
  checkEvery: 1,
  reinsurance: [...treaties, { type: "excess-of-loss" as const, retention: 5, cover: 20, price: 0.1 }],
});

export async function study(scenario: Scenario, file: Blob): Promise<(number | null)[]> {
  const { amounts, claimYears, period } = await ruin.readClaims(file, { answers: { amount: "Paid" } });
  const options: FitOptions = claimYears && period ? { claimYears, period, limit: "detect" } : { years: 5 };
  const { threshold, limit, recommended } = await ruin.fit(amounts, options);
  const { capital } = await ruin.bootstrap(scenario, { claims: amounts, threshold, limit, target: 0.005 });
  const { coefficient } = await ruin.adjustment(scenario);
  const { mean, quantiles } = await ruin.totals(scenario, { levels: [0.995] });
  const { bestError } = await ruin.retention(scenario, { objective: "coefficient", treaty: 1 });
  const { points } = await ruin.causes(scenario);
  return [recommended.length, capital?.upper ?? null, coefficient, mean, quantiles[0].error, bestError, points[0].byClaim.error];
}
