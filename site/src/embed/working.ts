import { percent, probability, quoted, short, significant } from "../model/format.ts";
import { isEndless } from "../model/json.ts";
import { methodName, symbolsIn } from "../model/sentences.ts";
import { listed } from "../model/statement.ts";
import { type Answer, pointsOf } from "../results/answer.ts";
import { keyFigures } from "../results/figures.ts";
import type { Point } from "../ruin.ts";

function moneySteps({ description: { money, laws, alike } }: Answer): string[] {
  const { expectedClaims, premium, loading, reinsuranceCost, netLoading } = money;
  if (expectedClaims === undefined || premium === undefined || loading === undefined) return [];
  const [rate, mean] = [alike.arrivals?.poisson?.rate, laws.claims?.moments.mean];
  const product = rate && mean ? `${short(Number(rate), 6)} × ${short(mean, 6)} = ` : "";
  const share = (value: number): string => percent(Number(value.toFixed(12)));
  const steps = [
    `The expected claims are ${product}${short(expectedClaims, 6)} a year. The premium of ${short(premium, 6)} has a loading of ${share(loading)}.`,
  ];
  if (reinsuranceCost && netLoading !== undefined)
    steps.push(
      `Reinsurance costs ${short(reinsuranceCost, 6)} a year, which leaves a loading of ${share(netLoading)}.`,
    );
  return steps;
}

/** What the scenario has, and Lundberg's equation has not. */
function leftOutOfR({ scenario, description }: Answer): string {
  const ignored = Object.entries({
    "the horizon": !isEndless(scenario),
    interest: scenario.interest,
    discounting: (description.laws.discount?.moments.mean ?? 1) < 1,
    "the observation dates": scenario.checkEvery,
  }).flatMap(([name, present]) => (present ? name : []));
  return ignored.length > 0 ? ` R and the bound ignore ${listed(ignored)}.` : "";
}

function formulaSteps(answer: Answer, { capital }: Point): string[] {
  const { coefficient, equation, applies } = answer.theory?.adjustment ?? {};
  const figures = keyFigures(answer);
  if (!coefficient) return figures.toReversed().map(({ label, value, remark }) => `${label}: ${value}. ${remark}`);
  const [root, bound] = [significant(coefficient, 6), figures[1]];
  return [
    `The adjustment coefficient is the positive root of ${equation}, so R = ${root}. ${symbolsIn(equation ?? "")}${leftOutOfR(answer)}`,
    applies
      ? `Lundberg's bound is e^(−${root} × ${quoted(capital)}) = ${bound?.value}. ${bound?.remark}`
      : "Lundberg's bound is not proved for this model.",
  ];
}

function lastStep(answer: Answer, point: Point): string {
  const limit = answer.theory?.formulas.find(({ id, applies }) => id === "cramer-lundberg" && applies);
  const constant = limit?.quantities.find(({ id }) => id === "constant")?.values[0];
  const near =
    constant && limit?.values[0]
      ? `Cramér and Lundberg's C·e^(−R·u), with the capital u and C = ${short(constant, 6)}, gives ${significant(limit.values[0], 6)}. `
      : "";
  return `${near}The probability itself is ${point.converged ? "" : "roughly "}${probability(point)} (${methodName(point)}).`;
}

/** The steps from the model to its answer, as a course would take them. */
export function workingOf(answer: Answer): string[] {
  const point = pointsOf(answer)[0] as Point;
  return [...moneySteps(answer), ...formulaSteps(answer, point), lastStep(answer, point)];
}
