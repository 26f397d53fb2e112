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

const chain = (copula, theta) => ({ claimDependence: { copula, theta, structure: "chain" } });
const HARDER = {
  "Gaussian chain": chain("gaussian", 0.6),
  "Clayton chain": chain("clayton", 2),
  "for ever, no interest": { horizon: "infinite", interest: 0 },
  "peaked seasons": { arrivals: { process: "seasonal-poisson", rates: [9.1, ...Array(9).fill(0.1)], period: 5 } },
};

const PATIENCE = 5;

/** A capital with about the target probability, by secants through rough runs, which is quicker than ruin.solve. */
async function capitalFor(page, scenario, target) {
  const logAt = async (capital) => {
    const options = { method: "rare-event", relativeError: 0.3, maxSeconds: 0.5 };
    return Math.log((await timed(page, { ...scenario, capital }, options)).points[0].probability / target);
  };
  let before = { capital: 1, miss: await logAt(1) };
  let capital = 4;
  for (let step = 0; step < 14; step++) {
    const miss = await logAt(capital);
    if (Math.abs(miss) < 0.7) break;
    const power = (miss * Math.log(capital / before.capital)) / (before.miss - miss);
    const factor = Math.exp(Math.min(Math.abs(power) || 0.5, miss > 0 ? 1.5 : 0.5) * Math.sign(miss));
    [before, capital] = [{ capital, miss }, capital * factor];
  }
  return capital;
}

/** Seconds to 1% on two workers, with ten claims a path. */
export async function rare(page) {
  for (const variants of [VARIANTS, HARDER]) await timesUnder(page, variants);
}

async function timesUnder(page, variants) {
  const rows = [];
  for (const [name, claims] of Object.entries(LAWS)) {
    const row = [name];
    for (const variant of Object.values(variants)) {
      const scenario = poisson(claims, { interest: 0.03, ...variant });
      const times = [];
      for (const target of [0.3, 1e-6, 1e-15]) {
        const capital = await capitalFor(page, scenario, target);
        const options = { method: "rare-event", workers: 2, maxSeconds: PATIENCE };
        const { seconds, points } = await timed(page, { ...scenario, capital }, options);
        const time = points[0].converged ? figure(Number(seconds.toPrecision(2))) : `over ${PATIENCE}`;
        const onTarget = Math.abs(Math.log10(points[0].probability / target)) < 1;
        times.push(onTarget ? time : `${time} (at ${points[0].probability.toExponential(0)})`);
      }
      row.push(times.join(" / "));
    }
    rows.push(row);
  }
  table("Seconds to 1%, at probabilities near 0.3 / 1e-6 / 1e-15", ["Claims", ...Object.keys(variants)], rows);
}
