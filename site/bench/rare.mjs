import { figure, poisson, table, timed } from "./tools.mjs";

const LAWS = {
  exponential: { law: "exp", rate: 1 },
  uniform: { law: "unif", min: 0, max: 2 },
  "Weibull 0.7": { law: "weibull", shape: 0.7, scale: 0.8 },
  "lognormal 1": { law: "lnorm", meanlog: -0.5, sdlog: 1 },
  "lognormal 0.4": { law: "lnorm", meanlog: 0, sdlog: 0.4 },
  "Pareto 2.5": { law: "pareto", shape: 2.5, scale: 1.5 },
};
const pairs = (copula, theta) => ({ claimDependence: { copula, theta, structure: "pairs" } });
const VARIANTS = {
  independent: {},
  "Frank pairs": pairs("frank", 3),
  "Gumbel pairs": pairs("gumbel", 2),
  "Gaussian pairs, Erlang gaps": {
    ...pairs("gaussian", 0.5),
    arrivals: { process: "renewal", gap: { law: "gamma", shape: 2, rate: 2 } },
  },
};

/** Seconds to 1% on two workers, with ten claims a path. */
export async function rare(page) {
  const rows = [];
  for (const [name, claims] of Object.entries(LAWS)) {
    const row = [name];
    for (const variant of Object.values(VARIANTS)) {
      const scenario = poisson(claims, { interest: 0.03, ...variant });
      const times = [];
      for (const target of [0.3, 1e-6, 1e-15]) {
        const capital = await page.evaluate(
          ([s, target]) =>
            ruin
              .solve(s, { target, method: "rare-event", relativeError: 0.15, maxSeconds: 120 })
              .then(({ value }) => value),
          [scenario, target],
        );
        const { seconds, points } = await timed(
          page,
          { ...scenario, capital },
          { method: "rare-event", workers: 2, maxSeconds: 15 },
        );
        times.push(points[0].converged ? figure(Number(seconds.toPrecision(2))) : "over 15");
      }
      row.push(times.join(" / "));
    }
    rows.push(row);
  }
  table("Seconds to 1%, at probabilities of 0.3 / 1e-6 / 1e-15", ["Claims", ...Object.keys(VARIANTS)], rows);
}
