// The public interface. The build copies this file to dist/ruin.d.ts, so it holds declarations only.

export interface Law {
  law: string;
  shift?: number;
  above?: number;
  [parameter: string]: string | number | number[] | number[][] | Law[] | undefined;
}

export interface Dependence {
  copula: "fgm" | "frank" | "amh" | "clayton" | "gumbel" | "gaussian" | "sarmanov";
  theta: number;
  structure?: "pairs" | "chain";
}

export type Arrivals =
  | { process: "poisson"; rate: number }
  | { process: "renewal"; gap: Law; firstGap?: Law; dependence?: Dependence }
  | { process: "mixed-poisson"; rate: Law }
  | { process: "seasonal-poisson"; rates: number[]; period: number };

export type LinearPremium = { process: "linear"; rate: number } | { process: "linear"; loading: number };

interface Common {
  version?: 1;
  capital: number | number[];
}

export interface ContinuousScenario extends Common {
  model: "continuous";
  horizon: number | "infinite";
  interest?: number;
  claims: Law;
  claimDependence?: Dependence;
  arrivals: Arrivals;
  premium: LinearPremium | { process: "compound-poisson"; rate: number; size: Law; base?: number };
  volatility?: number;
  reinsurance?: { type: "quota-share" | "excess-of-loss"; retention: number; loading: number };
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
  dependence?: Dependence;
  event?: "ruin" | "terminal";
}

export type Scenario = ContinuousScenario | EquilibriumScenario | DiscreteScenario;

export interface Options<Partial = unknown> {
  method?: "auto" | "exact" | "rare-event" | "crude";
  /** Simulate until the 95% interval's half-width over the estimate is this small. Default 0.01. */
  relativeError?: number;
  /** Simulate exactly this many paths instead. */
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
  /** The standard error of a simulation, or a solver's bound on its absolute error. */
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
  conditions: { text: string; holds: boolean | null }[];
  source: string;
  notes: string[];
  quantities: { name: string; values: (number | null)[] }[];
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

export interface RetentionCurve {
  version: 1;
  points: (Point & { retention: number })[];
  best: Point & { retention: number };
  without: Point;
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
  warnings: string[];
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
}

export interface Fits {
  version: 1;
  count: number;
  threshold: number;
  rate: number;
  fits: Fit[];
  plots: { ranks: number[]; claims: number[]; survival: number[]; meanExcess: number[]; hill: number[] };
  skipped: string[];
}

export interface Uncertainty {
  version: 1;
  replicates: number;
  points: { capital: number; lower: number; median: number; upper: number }[];
  warnings: string[];
  progress: number;
}

/** What every call rejects with. */
export interface RuinError extends Error {
  code: "invalid" | "unsupported" | "limit" | "aborted" | "internal";
  field?: string;
}

/** The ruin probability at each capital. */
export declare function run(scenario: Scenario, options?: Options<Result>): Promise<Result>;
/** Every formula about the scenario's kind of model, and whether its theorem applies. */
export declare function asymptote(scenario: Scenario, options?: Options & { psi0?: number[] }): Promise<Formulas>;
/** The least capital, or premium at the first capital, that brings the probability down to the target. */
export declare function solve(
  scenario: Scenario,
  options: Options & { target: number; for?: "capital" | "premium" },
): Promise<Solution>;
/** The probability at the first capital against the retention of the scenario's reinsurance. */
export declare function retention(scenario: Scenario, options?: Options): Promise<RetentionCurve>;
/** The time of ruin, the deficit and some paths, at the first capital. */
export declare function ruins(scenario: Scenario, options?: Options): Promise<Ruins>;
/** Each law fitted to the claims by maximum likelihood, the best first. */
export declare function fit(
  claims: number[],
  options?: Options & { threshold?: number | "detect"; years?: number },
): Promise<Fits>;
/** The interval of the probability that comes from having estimated the claim law. */
export declare function bootstrap(
  scenario: Scenario,
  options: Options<Uncertainty> & {
    claims: number[];
    threshold?: number;
    replicates?: number;
    rate?: "fixed" | "estimated";
  },
): Promise<Uncertainty>;

export interface Ruin {
  run: typeof run;
  asymptote: typeof asymptote;
  solve: typeof solve;
  retention: typeof retention;
  ruins: typeof ruins;
  fit: typeof fit;
  bootstrap: typeof bootstrap;
}

declare const ruin: Ruin;
export default ruin;

declare global {
  interface Window {
    ruin: Ruin;
  }
}
