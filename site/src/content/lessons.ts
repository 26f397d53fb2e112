import type { JsonObject } from "../model/json.ts";

export interface Lesson {
  title: string;
  text: string;
  paper?: string;
  scenario: JsonObject;
}

const classical: JsonObject = {
  version: 1,
  model: "continuous",
  capital: [20, 50, 100],
  horizon: "infinite",
  interest: 0,
  claims: { law: "exp", rate: 1 },
  arrivals: { process: "poisson", rate: 1 },
  premium: { process: "linear", loading: 0.2 },
};
const pareto = { law: "pareto", shape: 3, scale: 2 };

export const YANG: JsonObject = {
  ...classical,
  capital: [500, 1000, 2000, 5000],
  horizon: 10,
  interest: 0.02,
  claims: { law: "pareto", shape: 2, scale: 1 },
  claimDependence: { copula: "frank", theta: 1, structure: "pairs" },
  arrivals: { process: "poisson", rate: 0.1 },
  premium: { process: "linear", rate: 500 },
};

export const GAMMA_TAIL: JsonObject = {
  version: 1,
  model: "discrete",
  capital: [100, 110, 120, 130, 140, 150],
  horizon: 8,
  loss: { law: "exp", rate: 0.1, shift: -16 },
  discount: { law: "discrete", values: [0.2, 0.6, 1], probs: [0.3, 0.4, 0.3] },
  dependence: { copula: "fgm", theta: 1 },
};

export const LESSONS: Lesson[] = [
  {
    title: "A light tail",
    text: "Exponential claims give the textbook case: the probability falls exponentially in the capital, so the chart is a straight line, and Lundberg's bound runs just above it. Pin this scenario, then open the next.",
    scenario: classical,
  },
  {
    title: "A heavy tail",
    text: "The same mean claim and the same premium, but Pareto claims. The probability now falls only like a power of the capital. No adjustment coefficient exists, so Lundberg's bound says nothing; Embrechts and Veraverbeke's asymptote takes over.",
    scenario: { ...classical, claims: pareto },
  },
  {
    title: "What interest does",
    text: "Interest makes a large reserve grow faster than any premium, and the probability falls by one more power of the capital. The band is a pair of bounds that hold at every capital. Slide the interest towards 0 and watch them part.",
    paper: "Konstantinides, Tang and Tsitsiashvili",
    scenario: { ...classical, capital: [100, 300, 1000], interest: 0.1, claims: pareto },
  },
  {
    title: "One big jump",
    text: "Open Paths below. With heavy tails a ruined path looks like any other until one claim ends it. Switch the claims to exponential and the capital to 15: ruin then comes from a long run of bad luck.",
    scenario: { ...classical, capital: [60], horizon: 20, interest: 0.02, claims: pareto },
  },
  {
    title: "A true theorem, far from the truth",
    text: "The asymptote ignores the premium, and here a year's premium equals the capital. The theorem holds, but only as the capital grows without bound. Open Formula over truth to see how large it has to be.",
    paper: "Yang, Ma and Lin (2011)",
    scenario: YANG,
  },
  {
    title: "When dependence fades",
    text: "Claims and gaps are both negatively dependent in pairs, yet the asymptote is that of independence: one huge claim ruins alone, whatever its neighbour does. Change θ and only the small capitals move.",
    paper: "Wang, Ding, Wu and Pan (2014)",
    scenario: {
      ...classical,
      capital: [5, 50, 500],
      interest: 0.2,
      claims: { law: "pareto", shape: 2.5, scale: 1.5 },
      claimDependence: { copula: "frank", theta: -3, structure: "pairs" },
      arrivals: {
        process: "renewal",
        gap: { law: "exp", rate: 1 },
        dependence: { copula: "fgm", theta: -0.8, structure: "pairs" },
      },
    },
  },
  {
    title: "When dependence matters",
    text: "Under a Gumbel copula a huge claim brings another. Two claims of half the capital then ruin more often than one of all of it, and the gap to the formula never closes. The checklist shows the hypothesis that fails.",
    scenario: {
      ...classical,
      capital: [100, 1000],
      horizon: 10,
      interest: 0.03,
      claims: pareto,
      claimDependence: { copula: "gumbel", theta: 2, structure: "pairs" },
    },
  },
  {
    title: "When a theorem fails",
    text: "These claims are subexponential and upper-tail independent, which is all that a published theorem asks. But with a Weibull tail and a strong Gaussian copula several moderate claims are likelier than one large one, and the formula is far too low.",
    paper: "Li, Li, Lan and Wu (2022)",
    scenario: {
      ...classical,
      capital: [200, 100, 30],
      horizon: 5,
      interest: 0.02,
      claims: { law: "weibull", shape: 0.5, scale: 1 },
      claimDependence: { copula: "gaussian", theta: 0.8, structure: "chain" },
      premium: { process: "linear", rate: 2.5 },
    },
  },
  {
    title: "A tail in steps",
    text: "Claims take only the values 2, 4, 8, …. The tail falls like a power but in steps, so the theorem gives two bounds in the limit and no asymptote.",
    paper: "Yang, Ma and Lin (2011)",
    scenario: {
      ...classical,
      capital: [20, 300],
      horizon: 10,
      interest: 0.05,
      claims: { law: "peterpaul", shape: 1.5, base: 2 },
      arrivals: { process: "poisson", rate: 0.5 },
      premium: { process: "linear", rate: 3 },
    },
  },
  {
    title: "Insurance risk meets financial risk",
    text: "Each period has a loss and a random discount factor, and large losses come with poor returns. The asymptote counts only runs in which every period has the worst return, and at these capitals such runs are a tiny share of ruin.",
    paper: "Risks 5(1):14 (2017)",
    scenario: GAMMA_TAIL,
  },
  {
    title: "Buying a light tail",
    text: "An excess-of-loss treaty caps each claim, so Lundberg's bound is back. But the reinsurer's price eats the loading. Open Reinsurance to find the retention that balances the two.",
    scenario: {
      ...classical,
      capital: [30],
      claims: pareto,
      reinsurance: { type: "excess-of-loss", retention: 5, loading: 0.4 },
    },
  },
];
