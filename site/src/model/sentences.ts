import type { Formula, Point, Solution } from "../ruin.ts";
import { digitsOf, odds, percent, plural, probability, quoted, short, significant } from "./format.ts";
import { capitalsOf, isEndless, type JsonObject, timeUnit } from "./json.ts";

function checkedEventName(every: number, scenario: JsonObject): string {
  const check = { 1: "a year end", 0.25: "a quarter end" }[every] ?? `observation dates every ${plural(every, "year")}`;
  if (isEndless(scenario)) return `Ultimate ruin at ${check}`;
  const horizon = plural(scenario.horizon as number, "year");
  return every >= (scenario.horizon as number) ? `A deficit after ${horizon}` : `Ruin at ${check}, within ${horizon}`;
}

export function eventName(scenario: JsonObject): string {
  const terminal = scenario.event === "terminal";
  if (typeof scenario.checkEvery === "number") return checkedEventName(scenario.checkEvery, scenario);
  if (isEndless(scenario)) return terminal ? "A deficit in the long run" : "Ultimate ruin";
  return `${terminal ? "A deficit after" : "Ruin within"} ${plural(scenario.horizon as number, timeUnit(scenario))}`;
}

export function afterProbability(point: Point): string {
  if (point.error === 0)
    return point.probability === 1 ? ", certain." : point.probability === 0 ? ", impossible." : ".";
  const inWords = odds(point.probability, digitsOf(point));
  return inWords ? `, ${inWords}.` : ".";
}

export const answerSentence = (scenario: JsonObject, point: Point): string =>
  `${eventName(scenario)}: ${probability(point)}${afterProbability(point)}`;

/** The answer where nothing stands beside it to give the capital, or to say that it is rough. */
export const wholeAnswer = (scenario: JsonObject, point: Point): string =>
  `With a capital of ${quoted(point.capital)}. ${
    point.converged ? answerSentence(scenario, point) : `${eventName(scenario)}: roughly ${probability(point)}.`
  }`;

export const questionOn = (scenario: JsonObject): string =>
  `With a capital of ${quoted(capitalsOf(scenario)[0] ?? 0)}, how likely is ${eventName(scenario).replace(/^./, (letter) => letter.toLowerCase())}?`;

/** A search that ran out of time may have a range too wide for one number to stand for it, or no upper end. */
export function amountOf({ value, lower, upper, converged }: Solution, digits: number): string {
  if (converged || upper - lower < 0.2 * value) return significant(value, digits);
  return value === lower ? `more than ${short(lower, 2)}` : `between ${short(lower, 2)} and ${short(upper, 2)}`;
}

const SYMBOLS = { X: "a claim or loss, net of any reinsurance", W: "an inter-arrival time", Y: "a premium payment" };

/** What the letters in Lundberg's equation stand for. */
export const symbolsIn = (equation: string): string =>
  Object.entries(SYMBOLS)
    .flatMap(([symbol, meaning]) => (equation.includes(symbol) ? `${symbol} is ${meaning}.` : []))
    .join(" ");

export const hasValues = (formula: Formula): boolean => formula.values.some((value) => value !== null && value > 0);

/** The formula that the first screen speaks of: of the asymptotes about this kind of model, the best founded. */
export function leadingFormula(formulas: Formula[]): Formula | undefined {
  const asymptotes = formulas.filter(
    (formula) => formula.kind === "asymptote" && formula.relevant && hasValues(formula),
  );
  const failures = (formula: Formula): number => formula.conditions.filter((condition) => !condition.holds).length;
  return asymptotes.toSorted((a, b) => failures(a) - failures(b))[0];
}

/** Such as "9.4 times too high", or nothing where the probability is not known well enough. A bound is not "too" anything. */
export function distanceFrom(value: number | null | undefined, point: Point, isBound = false): string {
  if (!value || !point.converged || point.probability === 0) return "";
  const ratio = value / point.probability;
  const side = ratio > 1 ? "too high" : "too low";
  const blur = Math.max((point.upper - point.lower) / point.probability, 0.001);
  if (Math.abs(ratio - 1) <= blur) return `within ${short(100 * blur, 1)}% of the computed value`;
  const [byShare, byFactor] = isBound && ratio > 1 ? ["above the computed value", "the computed value"] : [side, side];
  if (ratio > 0.6 && ratio < 1.6) return `${percent(Number(Math.abs(ratio - 1).toPrecision(2)))} ${byShare}`;
  return `${short(Math.max(ratio, 1 / ratio), 2)} times ${byFactor}`;
}

export function methodName(point: Point): string {
  if (point.method === "exact") return `exact: ${point.estimator || "no result"}`;
  return point.method === "crude" ? "crude simulation" : `rare-event: ${point.estimator || "no result"}`;
}
