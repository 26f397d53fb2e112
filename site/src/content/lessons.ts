import type { JsonObject } from "../model/json.ts";

export interface Lesson {
  /** Links hold it. */
  id: string;
  title: string;
  text: string;
  paper?: string;
  /** The view that it talks about, if that is not the first screen. */
  view?: string;
  settings?: JsonObject;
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

/** What the page opens on. ψ = e^(−10/3)/1.2. */
export const TEXTBOOK: JsonObject = {
  version: 1,
  model: "continuous",
  capital: [2000],
  horizon: "infinite",
  claims: { law: "exp", mean: 100 },
  arrivals: { process: "poisson", rate: 10 },
  premium: { process: "linear", loading: 0.2 },
};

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
    id: "light-tail",
    title: "A light tail",
    text: "Exponential claims give the textbook case: the probability falls exponentially in the capital, so the chart is a straight line, and Lundberg's bound runs just above it. Pin this scenario, then open the next.",
    scenario: classical,
  },
  {
    id: "heavy-tail",
    title: "A heavy tail",
    text: "The same mean claim and the same premium, but Pareto claims. The probability now falls only like a power of the capital. No adjustment coefficient exists, so Lundberg's bound says nothing; Embrechts and Veraverbeke's asymptote takes over.",
    scenario: { ...classical, claims: pareto },
  },
  {
    id: "interest",
    title: "What interest does",
    text: "Interest makes a large surplus grow faster than any premium, and the probability falls by one more power of the capital. The band is a pair of bounds that hold at every capital. Slide the interest towards 0 and watch them part.",
    paper: "Konstantinides, Tang and Tsitsiashvili",
    scenario: { ...classical, capital: [100, 300, 1000], interest: 0.1, claims: pareto },
  },
  {
    id: "big-jump",
    title: "One big jump",
    view: "surplus",
    text: "With heavy tails a ruined path looks like any other until one claim ends it. Switch the claims to exponential and the capital to 15: ruin then comes from a long run of bad luck.",
    scenario: { ...classical, capital: [60], horizon: 20, interest: 0.02, claims: pareto },
  },
  {
    id: "far-from-the-limit",
    title: "A true theorem, far from its limit",
    view: "ratio",
    text: "The asymptote ignores the premium, and here a year's premium equals the capital. The theorem holds, but only as the capital grows without bound. The chart shows how large it has to be.",
    paper: "Yang, Ma and Lin (2011)",
    scenario: YANG,
  },
  {
    id: "dependence-fades",
    title: "When dependence fades",
    text: "Claims and inter-arrival times are both negatively dependent in pairs, yet the asymptote is that of independence: one huge claim ruins alone, whatever its neighbour does. Change θ and only the small capitals move.",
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
    id: "dependence-matters",
    title: "When dependence matters",
    view: "formulas",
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
    id: "theorem-fails",
    title: "When a theorem fails",
    view: "ratio",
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
    id: "steps",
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
    id: "financial-risk",
    title: "Insurance risk meets financial risk",
    view: "ratio",
    text: "Each period has a loss and a random discount factor, and large losses come with poor returns. The asymptote counts only runs in which every period has the worst return, and at these capitals such runs are a tiny share of ruin.",
    paper: "Risks 5(1):14 (2017)",
    scenario: GAMMA_TAIL,
  },
  {
    id: "light-tail-bought",
    title: "Buying a light tail",
    view: "reinsurance",
    text: "An excess-of-loss treaty caps each claim, so Lundberg's bound is back. But the reinsurer's price eats the loading. The chart finds the retention that balances the two.",
    scenario: {
      ...classical,
      capital: [30],
      claims: pareto,
      reinsurance: { type: "excess-of-loss", retention: 5, loading: 0.4 },
    },
  },
  {
    id: "year-ends",
    title: "Only the year ends count",
    view: "checks",
    text: "A supervisor sees the books once a year, so a surplus that dips and recovers in between goes unnoticed. The chart shows how much that hides. Observe it every 0.25 years, and watch the gap close.",
    scenario: {
      ...classical,
      capital: [30, 60, 90],
      horizon: 5,
      checkEvery: 1,
      claims: { law: "gamma", mean: 2, sd: 3 },
      arrivals: { process: "poisson", rate: 40 },
    },
  },
  {
    id: "largest-coefficient",
    title: "The retention with the largest R",
    view: "reinsurance",
    settings: { objective: "coefficient" },
    text: "Ceding a share makes claims smaller, which raises R, but the reinsurer charges more than you do. R peaks at a share of 0.56, and below 0.3 no profit is left. The view Adjustment coefficient shows its equation.",
    scenario: {
      ...classical,
      capital: [400],
      claims: { law: "exp", mean: 25 },
      arrivals: { process: "poisson", rate: 12 },
      premium: { process: "linear", loading: 0.21 },
      reinsurance: { type: "quota-share", retention: 0.8, loading: 0.3 },
    },
  },
  {
    id: "total",
    title: "A year's total, and its approximations",
    view: "totals",
    text: "The year's loss is a negative binomial number of lognormal claims, less a premium of 260. The normal distribution is far too light in the tail, and the translated gamma, which also fits the skewness, holds out longer.",
    scenario: {
      version: 1,
      model: "discrete",
      capital: [100, 300, 500],
      horizon: 1,
      loss: {
        law: "compound",
        count: { law: "nbinom", mean: 20, sd: 6 },
        size: { law: "lnorm", mean: 10, sd: 18 },
        shift: -260,
      },
      discount: { law: "discrete", values: [1], probs: [1] },
    },
  },
  {
    id: "layer",
    title: "A layer runs out",
    text: "A fifth of each claim is ceded, and then a layer of 30 above 10 is bought for a fixed price. A claim that goes through the layer comes back to the insurer, so the tail is still heavy. Widen the cover to 100, and the middle capital gains most: a claim that ruins the largest still goes through. Clear the cover, and the tail turns light, so the largest gains most. The price stays 6 throughout.",
    scenario: {
      ...classical,
      capital: [40, 100, 250],
      horizon: 5,
      claims: { law: "pareto", shape: 2.2, scale: 2.4 },
      arrivals: { process: "poisson", rate: 30 },
      reinsurance: [
        { type: "quota-share", retention: 0.8, loading: 0.25 },
        { type: "excess-of-loss", retention: 10, cover: 30, price: 6 },
      ],
    },
  },
];

const ofPaper = (paper: string): JsonObject => (LESSONS.find((lesson) => lesson.paper === paper) as Lesson).scenario;

/** The scenarios to start from, by name. */
export const STARTS: Record<string, JsonObject> = {
  "The textbook model": TEXTBOOK,
  "A heavy tail": { ...TEXTBOOK, claims: { law: "pareto", mean: 100, sd: 200 } },
  "Discrete time": {
    version: 1,
    model: "discrete",
    capital: [500],
    horizon: 10,
    loss: { law: "gamma", mean: 1000, sd: 300, shift: -1200 },
    discount: { law: "discrete", values: [1], probs: [1] },
  },
  ...Object.fromEntries(LESSONS.flatMap(({ paper }) => (paper ? [[paper, ofPaper(paper)]] : []))),
};
