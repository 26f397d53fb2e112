// The public interface. The build copies this file to dist/ruin.d.ts, so it holds declarations only.

export interface Law {
  law: string;
  shift?: number;
  above?: number;
  below?: number;
  limit?: number;
  deductible?: number;
  factor?: number;
  [parameter: string]: string | number | number[] | number[][] | Law | Law[] | undefined;
}

export type Copula = "fgm" | "frank" | "amh" | "clayton" | "gumbel" | "gaussian";

/** Joins successive claims, or gaps. */
export interface SequenceDependence {
  copula: Copula;
  theta: number;
  structure: "pairs" | "chain";
}

/** Joins a period's loss and discount factor. */
export interface JointDependence {
  copula: Copula | "sarmanov";
  theta: number;
  structure?: never;
}

/**
 * Programs for release 1.0 put this one type in both places, and no checked type fits both.
 * @deprecated Use SequenceDependence or JointDependence.
 */
// biome-ignore lint/suspicious/noExplicitAny: see above
export type Dependence = any;

export type Arrivals =
  | { process: "poisson"; rate: number }
  | { process: "renewal"; gap: Law; firstGap?: Law; dependence?: SequenceDependence }
  | { process: "mixed-poisson"; rate: Law }
  | { process: "seasonal-poisson"; rates: number[]; period: number };

export type LinearPremium =
  { process: "linear"; rate: number; loading?: never } | { process: "linear"; loading: number; rate?: never };

export type Treaty = (
  | { type: "quota-share"; retention: number; cover?: never }
  | { type: "excess-of-loss"; retention: number; cover?: number }
) &
  ({ loading: number; price?: never } | { price: number; loading?: never });

interface Common {
  version?: 1;
  capital: number | number[];
}

export interface ContinuousScenario extends Common {
  model: "continuous";
  horizon: number | "infinite";
  interest?: number;
  claims: Law;
  claimDependence?: SequenceDependence;
  arrivals: Arrivals;
  premium: LinearPremium | { process: "compound-poisson"; rate: number; size: Law; base?: number; loading?: never };
  volatility?: number;
  /** Each of a list applies to what the one before left. */
  reinsurance?: Treaty | Treaty[];
  /** Ruin is looked for only at its multiples, and at the horizon. */
  checkEvery?: number;
}

export interface EquilibriumScenario extends Common {
  model: "equilibrium";
  horizon?: "infinite";
  interest?: number;
  equilibrium: Law;
  expectedClaims: number;
  premium: LinearPremium;
}

export interface DiscreteScenario extends Common {
  model: "discrete";
  horizon: number | "infinite";
  loss: Law;
  discount: Law;
  dependence?: JointDependence;
  event?: "ruin" | "terminal";
}

export type Scenario = ContinuousScenario | EquilibriumScenario | DiscreteScenario;

interface LooseDependence {
  copula: Copula | "sarmanov";
  theta: number;
  structure?: "pairs" | "chain";
}

type LoosePremium = { process: "linear"; rate: number } | { process: "linear"; loading: number };
type With<T, Changes> = Omit<T, keyof Changes> & Changes;

/** What the calls take: a Scenario, or one as release 1.0 typed it, which is checked only when it is run. */
export type ScenarioInput =
  | Scenario
  | With<
      ContinuousScenario,
      {
        claimDependence?: LooseDependence;
        arrivals: Arrivals | { process: "renewal"; gap: Law; firstGap?: Law; dependence?: LooseDependence };
        premium: LoosePremium | { process: "compound-poisson"; rate: number; size: Law; base?: number };
        reinsurance?: { type: "quota-share" | "excess-of-loss"; retention: number; loading: number };
      }
    >
  | With<EquilibriumScenario, { premium: LoosePremium }>
  | With<DiscreteScenario, { dependence?: LooseDependence }>;

export interface Options<Partial = unknown> {
  method?: "auto" | "exact" | "rare-event" | "crude";
  /** Go on until the interval's half-width over the estimate is this small. Default 0.01. */
  relativeError?: number;
  /** Where paths are simulated, exactly this many instead. */
  paths?: number;
  /** Then return what there is. Default 30. */
  maxSeconds?: number;
  seed?: number;
  workers?: number;
  onProgress?: (partial: Partial) => void;
  signal?: AbortSignal;
}

export interface Point {
  capital: number;
  probability: number;
  /** The standard error of a simulation, or a solver's estimate of its absolute error. */
  error: number;
  lower: number;
  upper: number;
  method: "exact" | "rare-event" | "crude";
  estimator: string;
  paths: number;
  converged: boolean;
}

export interface Result {
  version: 1;
  points: Point[];
  seed: number;
  seconds: number;
  warnings: string[];
  progress: number;
}

export interface Formula {
  id: string;
  name: string;
  kind: "asymptote" | "lower" | "upper" | "approximation";
  values: (number | null)[];
  errors?: number[];
  applies: boolean;
  /** It is about this kind of tail, horizon and interest, even if no theorem covers every detail. */
  relevant: boolean;
  conditions: { text: string; holds: boolean | null }[];
  source: string;
  notes: string[];
  /** An id, where there is one, stays the same when the name is reworded. */
  quantities: { name: string; values: (number | null)[]; id?: string }[];
}

export interface Formulas {
  version: 1;
  formulas: Formula[];
}

export interface Solution {
  version: 1;
  for: "capital" | "premium";
  target: number;
  value: number;
  error: number;
  lower: number;
  upper: number;
  method: Point["method"];
  converged: boolean;
  warnings: string[];
}

export interface RetentionPoint extends Point {
  retention: number;
  /** The adjustment coefficient, where there is one. */
  coefficient?: number;
}

export interface RetentionCurve {
  version: 1;
  points: RetentionPoint[];
  best: RetentionPoint;
  /** How far the true best retention may lie from that. */
  bestError: number;
  /** The least retention that leaves an expected profit: null if none does, and 0 if all do. */
  breakEven: number | null;
  /** The best point from the break-even up. It is there only where the best of all loses money on average. */
  bestProfitable?: RetentionPoint;
  without: Point;
  withoutCoefficient?: number;
  warnings: string[];
}

export interface Adjustment {
  version: 1;
  /** null where there is none, and the reason then says why. */
  coefficient: number | null;
  /** The first sentence of the reason, without any advice. */
  cause?: string;
  /** The coefficient's estimated error. */
  error: number;
  reason: string;
  equation: string;
  /** e^(−R·capital) at each capital, and whether that is proved to bound the probability. */
  bounds: (number | null)[];
  applies: boolean;
}

/** What the normal and the translated gamma law give in its place. */
interface Approximated {
  normal: number | null;
  gamma: number | null;
}

interface TotalQuantile {
  level: number;
  value: number;
  error: number;
  /** The limits of the table's error, or a 95% interval. */
  lower: number;
  upper: number;
  /** The level lies past what was simulated or tabulated, so only the limits mean anything. */
  beyond: boolean;
}

export interface Totals {
  version: 1;
  method: "exact" | "crude";
  mean: number | null;
  sd: number | null;
  skewness: number | null;
  /** Each is null where its moment is. Like the other errors, they are standard errors if the method is crude. */
  meanError: number | null;
  sdError: number | null;
  skewnessError: number | null;
  quantiles: (TotalQuantile & Approximated)[];
  /** The chance of exceeding each amount. */
  curve: ({ amount: number; probability: number; error: number } & Approximated)[];
  warnings: string[];
}

export interface Share {
  probability: number;
  error: number;
}

export interface Causes {
  version: 1;
  points: { total: Point; byClaim: Share; byOscillation: Share; method: Point["method"] }[];
  warnings: string[];
}

export interface Path {
  times: number[];
  reserves: number[];
  ruined: boolean;
}

export interface Distribution {
  levels: number[];
  quantiles: number[];
  /** null where it is infinite. */
  mean: number | null;
  meanError: number | null;
}

export interface Ruins {
  version: 1;
  capital: number;
  time: Distribution | null;
  deficit: Distribution | null;
  effectivePaths: number;
  typical: Path[];
  ruined: Path[];
  /** The times at which ruin is looked for, unless that is always or they are too many to draw. */
  checks?: number[];
  warnings: string[];
}

/** What a file leaves open. The value of a choice is the answer for the key. */
export interface Question {
  key: string;
  text: string;
  choices: { value: string; label: string }[];
}

export interface LeftOutRow {
  row: number;
  /** Empty in a text file. */
  sheet: string;
  reason: string;
  text: string;
}

export interface Claims {
  /** Empty while a question about them is open. A claim in a band is at its midpoint. */
  amounts: number[];
  /** From the first date to the last, or null where the file does not tell. */
  years: number | null;
  /** The same time, from and to, in years such as 2019.5. */
  period: [number, number] | null;
  /** Each claim's calendar year, or 0 where it has no date. */
  claimYears: number[] | null;
  /** These have one entry for each claim, as fit takes them, or are null. The amounts are before any deductible. */
  censored: boolean[] | null;
  deductibles: number[] | null;
  limits: number[] | null;
  intervals: (Interval | null)[] | null;
  questions: Question[];
  notes: string[];
  /** Every row that holds something, is not the header, and gave no claim. */
  leftOut: LeftOutRow[];
}

export interface Fit {
  law: Law;
  parameters: { name: string; value: number; error: number | null }[];
  logLikelihood: number;
  aic: number;
  boundary: boolean;
  mean: number | null;
  survival: number[];
  quantiles: number[];
  id: string;
  name: string;
  /** The expected sum of as many claims, and the median of their largest. */
  sum: number | null;
  largest: number;
  /** The p-value of a test that the largest claims lie where the law puts them. */
  tailTest: number;
  tailAic: number | null;
  /** Neither the tail nor the mean contradicts the claims. */
  plausible: boolean;
  warnings: string[];
  /** Where the claims have deductibles or limits of their own: what is paid for one, and its mean if finite. The law is then that of the loss. */
  payments?: Law;
  meanPayment?: number;
}

/** Its parameters are those of the tail. If its body is the claims themselves, it has no likelihood. */
export type SplicedFit = Omit<Fit, "aic" | "logLikelihood"> & Partial<Pick<Fit, "aic" | "logLikelihood">>;

/** The claims year by year. A growth or a mixed rate is null unless it is significant. */
export interface History {
  years: { year: number; exposure: number; count: number; mean: number | null }[];
  countGrowth: number | null;
  sizeGrowth: number | null;
  latestRate: number;
  mixedRate: Law | null;
  warnings: string[];
}

/** A band's two ends. An open one has no upper end. */
export type Interval = [number, number | null];

/** How the claims were observed. Each list has one entry for each claim, as readClaims gives it. */
export interface Observation {
  /** Smaller claims were not reported. Any that are given are left out. */
  threshold?: number | "detect";
  /** A claim that reaches it counts as at least that large, and the laws are capped there. */
  limit?: number | "detect";
  /** The loss is at least its amount, as that of an open claim is. */
  censored?: boolean[] | null;
  /** A smaller loss would not be on record. The amounts are before the deductible. */
  deductibles?: number[] | null;
  /** Each policy's cap on the loss, or 0. */
  limits?: number[] | null;
  intervals?: (Interval | null)[] | null;
  claimYears?: number[];
  period?: [number, number];
  /** A yearly rate, which restates the claims in the money of their last year. */
  inflation?: number;
}

export interface FitOptions extends Observation {
  /** Where a spliced law's tail begins. By default it is suggested. */
  splice?: number;
  years?: number;
}

export interface Fits {
  version: 1;
  count: number;
  threshold: number;
  rate: number;
  fits: Fit[];
  plots: { ranks: number[]; claims: number[]; survival: number[]; meanExcess: number[]; hill: number[] };
  skipped: string[];
  limit: number;
  sample: { sum: number; mean: number; largest: number; censored: number };
  spliced: SplicedFit[];
  splice: number;
  /** The id of a fit or of a spliced one. It is empty if the claims contradict all. */
  recommended: string;
  history: History | null;
  /** After inflation: the claims, the threshold as it was before, and how many claims fell below the new one. */
  restated: { amounts: number[]; threshold: number; leftOut: number } | null;
  /** About the amounts themselves, such as that they were rounded. */
  warnings: string[];
  /** The number of claims below the threshold that was given. */
  leftOut: number;
  /** Where claims are censored or have terms of their own: the payments as they are, by Kaplan and Meier's estimate. */
  empirical?: Law;
}

export interface Uncertainty {
  version: 1;
  replicates: number;
  points: { capital: number; lower: number; median: number; upper: number }[];
  warnings: string[];
  progress: number;
  /** With a target, the interval of the least capital that meets it. */
  capital?: { lower: number; median: number; upper: number };
}

/** What every call rejects with. */
export interface RuinError extends Error {
  code: "invalid" | "unsupported" | "limit" | "aborted" | "internal";
  field?: string;
}

/** The ruin probability at each capital. */
export declare function run(scenario: ScenarioInput, options?: Options<Result>): Promise<Result>;
/** Every formula about the scenario's kind of model, and whether its theorem applies. */
export declare function asymptote(scenario: ScenarioInput, options?: Options & { psi0?: number[] }): Promise<Formulas>;
/** The least capital, or premium at the first capital, that brings the probability down to the target. */
export declare function solve(
  scenario: ScenarioInput,
  options: Options & { target: number; for?: "capital" | "premium" },
): Promise<Solution>;
/** The probability at the first capital against the retention of one treaty, counted from 0, and the best retention. */
export declare function retention(
  scenario: ScenarioInput,
  options?: Options & { objective?: "probability" | "coefficient"; treaty?: number },
): Promise<RetentionCurve>;
/** The adjustment coefficient, its equation and Lundberg's bound. */
export declare function adjustment(scenario: ScenarioInput, options?: Options): Promise<Adjustment>;
/** The law of the total claims by the horizon. */
export declare function totals(
  scenario: ScenarioInput,
  options?: Options & { levels?: number[]; amounts?: number[] },
): Promise<Totals>;
/** The probability split into ruin by a claim and ruin by oscillation, for a model with volatility. */
export declare function causes(scenario: ScenarioInput, options?: Options): Promise<Causes>;
/** The time of ruin, the deficit and some paths, at the first capital. */
export declare function ruins(scenario: ScenarioInput, options?: Options): Promise<Ruins>;
/** Each law fitted to the claims by maximum likelihood, and held against them. */
export declare function fit(claims: number[], options?: Options & FitOptions): Promise<Fits>;
/** The interval of the probability that comes from having estimated the claim law. */
export declare function bootstrap(
  scenario: ScenarioInput,
  options: Options<Uncertainty> &
    Observation & {
      claims: number[];
      target?: number;
      replicates?: number;
      rate?: "fixed" | "estimated";
    },
): Promise<Uncertainty>;

/** The claims in a text file or a workbook, or the question that has to be answered first. */
export declare function readClaims(file: Blob, options?: { answers?: Record<string, string> }): Promise<Claims>;

export interface Ruin {
  run: typeof run;
  asymptote: typeof asymptote;
  solve: typeof solve;
  retention: typeof retention;
  ruins: typeof ruins;
  adjustment: typeof adjustment;
  totals: typeof totals;
  causes: typeof causes;
  fit: typeof fit;
  bootstrap: typeof bootstrap;
  readClaims: typeof readClaims;
}

declare const ruin: Ruin;
export default ruin;

declare global {
  interface Window {
    ruin: Ruin;
  }
}
