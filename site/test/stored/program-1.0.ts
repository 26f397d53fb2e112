// A program for release 1.0. It has to compile against that release's types, and against every later one's.
import ruin, { type Dependence, fit, type Law, type LinearPremium, run, type Scenario } from "./ruin.js";

interface Labelled extends Dependence {
  label?: string;
}

export function insurer(claims: Law, dependence: Dependence, premium: LinearPremium, share: boolean): Scenario {
  return {
    model: "continuous",
    capital: [10, 20],
    horizon: "infinite",
    claims,
    claimDependence: dependence,
    arrivals: { process: "renewal", gap: claims, dependence },
    premium,
    reinsurance: { type: share ? "quota-share" : "excess-of-loss", retention: 0.5, loading: 0.3 },
  };
}

export const periods = (loss: Law, dependence: Dependence): Scenario => ({
  model: "discrete",
  capital: 5,
  horizon: 3,
  loss,
  discount: loss,
  dependence,
});

export async function study(claims: number[], labelled: Labelled): Promise<number[]> {
  const { fits } = await fit(claims, { threshold: "detect", years: 3 });
  const dependence: Dependence = { copula: labelled.copula, theta: labelled.theta, structure: "pairs" };
  const scenario = insurer(fits[0].law, dependence, { process: "linear", loading: 0.2 }, true);
  const { points } = await run(scenario, { method: "auto", onProgress: ({ progress }) => progress });
  const { value } = await ruin.solve(scenario, { target: 0.005, for: "premium" });
  const { best } = await window.ruin.retention(scenario);
  const spread = await ruin.bootstrap(scenario, { claims, threshold: 0, rate: "estimated" });
  return [points[0].probability, value, best.retention, spread.points[0].upper, fits[0].aic];
}
