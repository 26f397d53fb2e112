import { median, poisson, table, timed } from "./tools.mjs";

const SIZES = [10, 100, 1000, 10_000, 100_000];
const YEARS = 5;
const SECONDS = 2;
const TARGETS = [1e-2, 1e-4, 1e-6];

const BOOKS = [
  { claims: { law: "gamma", shape: 2, rate: 2 } },
  { claims: { law: "pareto", shape: 3, scale: 2 }, interest: 0.03 },
  {
    claims: { law: "lnorm", meanlog: -0.5, sdlog: 1 },
    reinsurance: { type: "excess-of-loss", retention: 8, loading: 0.2 },
  },
];

const renewal = (rate, shape) => ({ process: "renewal", gap: { law: "gamma", shape, rate: shape * rate } });
const mixed = (rate) => ({ process: "mixed-poisson", rate: { law: "gamma", shape: 400, rate: 400 / rate } });
const dependent = (copula, theta, structure) => ({ copula, theta, structure });

/** What each model changes, given the claims a year. */
const MODELS = {
  Poisson: () => ({}),
  "mixed rate, ±5%": (rate) => ({ arrivals: mixed(rate) }),
  seasons: (rate) => ({
    arrivals: { process: "seasonal-poisson", period: 1, rates: [2 * rate, rate, 0.2 * rate, 0.8 * rate] },
  }),
  volatility: (rate) => ({ volatility: Math.sqrt(rate) }),
  "gamma gaps": (rate) => ({ arrivals: renewal(rate, 0.5) }),
  "random premiums": (rate) => ({
    premium: { process: "compound-poisson", rate: 2 * rate, size: { law: "exp", rate: 2 / 1.2 } },
  }),
  "Frank pairs of claims": () => ({ claimDependence: dependent("frank", 3, "pairs") }),
  "Gaussian chain of claims": () => ({ claimDependence: dependent("gaussian", 0.4, "chain") }),
  "Frank chain of gaps": (rate) => ({
    arrivals: { ...renewal(rate, 1), dependence: dependent("frank", 2, "chain") },
  }),
  "Erlang gaps and a chain of claims": (rate) => ({
    arrivals: renewal(rate, 2),
    claimDependence: dependent("clayton", 1, "chain"),
  }),
};

/** Capitals at about the target probabilities, as a user would come to them. */
const capitalsFor = (page, scenario) =>
  page.evaluate(
    async ([scenario, targets]) => {
      const found = [];
      for (const target of targets)
        found.push((await ruin.solve(scenario, { target, relativeError: 0.2, maxSeconds: 1 })).value);
      return found.map((capital) => Number(capital.toPrecision(3)));
    },
    [scenario, TARGETS],
  );

/** Seconds until every capital is within 1%, with Infinity for a miss. */
async function secondsFor(page, scenario) {
  const capital = await capitalsFor(page, scenario);
  const { points, seconds } = await timed(page, { ...scenario, capital }, { relativeError: 0.01, maxSeconds: SECONDS });
  return points.every(({ converged }) => converged) ? seconds : Number.POSITIVE_INFINITY;
}

export async function survey(page) {
  const rows = [];
  const all = [];
  for (const [name, change] of Object.entries(MODELS)) {
    const row = [name];
    for (const size of SIZES) {
      const rate = size / YEARS;
      const times = [];
      for (const { claims, ...book } of BOOKS) {
        const base = poisson(claims, { horizon: YEARS, arrivals: { process: "poisson", rate } });
        times.push(await secondsFor(page, { ...base, ...book, ...change(rate) }));
      }
      const misses = times.filter((seconds) => !Number.isFinite(seconds)).length;
      row.push(misses ? `${misses} missed` : Math.max(...times));
      all.push(...times);
    }
    rows.push(row);
  }
  const reached = `${all.filter(Number.isFinite).length} of ${all.length} within ${SECONDS} s, median ${median(all).toFixed(2)} s`;
  table(`Seconds to 1%, the slowest of three books, by claims: ${reached}`, ["Model", ...SIZES.map(String)], rows);
}
