import { count, short } from "../model/format.ts";
import type { SplicedFit as Fit, Fits } from "../ruin.ts";
import type { Cell, TableData } from "../share/tables.ts";
import { allFits } from "./source.ts";

const estimates = (fit: Fit): string =>
  fit.parameters
    .map(({ name, value, error }) => `${name} ${short(value, 5)}${error === null ? "" : ` ± ${short(error, 2)}`}`)
    .join(", ");

const amount = (value: number | null): Cell => (value === null ? "infinite" : { value, text: short(value) });

/** The recommended law, then the plausible ones, each by its tail. */
export function ranked(fits: Fits): Fit[] {
  const place = (fit: Fit): number => (fit.id === fits.recommended ? 0 : fit.plausible ? 1 : 2);
  const tail = (fit: Fit): number => fit.tailAic ?? Number.MAX_VALUE;
  return allFits(fits).toSorted((a, b) => place(a) - place(b) || tail(a) - tail(b));
}

export function verdictOn(fit: Fit, { recommended }: Fits): string {
  if (!fit.plausible) return "contradicted";
  return fit.id === recommended ? "recommended" : "plausible";
}

/** The claims, and under them what each law says of as many. */
export function comparison(fits: Fits): TableData {
  const aboveBest = (of: (fit: Fit) => number | null | undefined) => {
    const best = Math.min(...allFits(fits).map((fit) => of(fit) ?? Infinity));
    return (fit: Fit): Cell => {
      const value = (of(fit) ?? Number.NaN) - best;
      return Number.isNaN(value) ? "–" : { value, text: value.toFixed(1) };
    };
  };
  const [tailAic, aic] = [aboveBest((fit) => fit.tailAic), aboveBest((fit) => fit.aic)];
  const { sum, mean, largest } = fits.sample;
  const rows = ranked(fits).map((fit) => [
    fit.name,
    verdictOn(fit, fits),
    ...[fit.sum, fit.mean, fit.largest].map(amount),
    { value: fit.tailTest, text: fit.tailTest < 0.001 ? "< 0.001" : short(fit.tailTest, 2) },
    tailAic(fit),
    aic(fit),
    estimates(fit) + (fit.boundary ? " (ran to a boundary)" : ""),
  ]);
  return {
    caption: "Fitted distributions",
    columns: [
      "Distribution",
      "Verdict",
      "Sum",
      "Mean",
      "Largest",
      "Tail test, p",
      "Tail AIC",
      "AIC",
      "Estimates ± standard errors",
    ],
    rows: [[`Your ${count(fits.count)} claims`, "", ...[sum, mean, largest].map(amount), "", "", "", ""], ...rows],
  };
}

export const HOW_TO_READ =
  "Sum and largest are typical of as many claims under that distribution. The tail test asks whether the largest claims lie where the distribution puts them: " +
  "a p below 0.05, or a mean far from the claims', contradicts it. Both AICs are counted from the best, and the tail's weighs only the claims above the start of the tail. " +
  "A fit that ran to a boundary is imitating another distribution, and its estimates mean little.";
