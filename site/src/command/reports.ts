// Each call's result as rows and as a chart.

import type { Figure } from "../drawing/figure.ts";
import type { ChartSpec, Series } from "../drawing/series.ts";
import { stillOf } from "../embed/still.ts";
import { diagnostics } from "../fitting/diagnostics.ts";
import { ranked } from "../fitting/fits.ts";
import { capitalsOf, type JsonObject, treatiesOf, withValue } from "../model/json.ts";
import { provenanceOf, WITHOUT_SCENARIO } from "../results/answer.ts";
import { PSI } from "../results/curve.ts";
import type { Ruin, SplicedFit } from "../ruin.ts";
import { CAPITAL_AXIS } from "../views/capital.ts";
import { pathsChart } from "../views/paths.ts";
import { type Objective, retentionCharts } from "../views/retention.ts";
import { totalsChart } from "../views/totals.ts";

export type Call = keyof Ruin;

export interface Asked {
  scenario: JsonObject;
  options: JsonObject;
  signal: AbortSignal;
}

export interface Report<Result> {
  rows(result: Result, asked: Asked): object[];
  figure?(result: Result, asked: Asked): Figure | Promise<Figure>;
}

const drawn = (spec: ChartSpec, asked: Asked): Figure => ({ spec, provenance: provenanceOf(asked) });

const againstCapital = (title: string, series: Series[]): ChartSpec => ({
  id: title,
  title,
  x: { label: CAPITAL_AXIS },
  y: PSI,
  series,
});

/** The curve with its formulas. Of a call's options, only those of a run apply. */
function mainFigure({ scenario, options, signal }: Asked): Promise<Figure> {
  const { target: _, for: __, psi0: ___, ...ofRun } = options;
  return stillOf({ scenario, options: ofRun }, signal);
}

export const REPORTS: { [Name in Call]: Report<Awaited<ReturnType<Ruin[Name]>>> } = {
  run: { rows: ({ points }) => points, figure: (_, asked) => mainFigure(asked) },
  asymptote: {
    rows: ({ formulas }, { scenario }) =>
      formulas.flatMap(({ id, kind, applies, values }) =>
        capitalsOf(scenario).map((capital, i) => ({ id, kind, applies, capital, value: values[i] })),
      ),
    figure: (_, asked) => mainFigure(asked),
  },
  adjustment: {
    rows: ({ coefficient, bounds, applies }, { scenario }) =>
      capitalsOf(scenario).map((capital, i) => ({ capital, coefficient, bound: bounds[i], applies })),
    figure: (_, asked) => mainFigure(asked),
  },
  solve: {
    rows: ({ version: _, warnings: __, ...solution }) => [solution],
    figure: (solution, asked) =>
      mainFigure({ ...asked, scenario: solvedScenario(asked.scenario, solution.for, solution.value) }),
  },
  retention: {
    rows: ({ points, best }) => [...points.map((point) => ({ ...point, best: false })), { ...best, best: true }],
    figure(curve, asked) {
      const { objective = "probability", treaty = 0 } = asked.options;
      const share = treatiesOf(asked.scenario)[Number(treaty)]?.type === "quota-share";
      return drawn(retentionCharts(curve, objective as Objective, share)[0] as ChartSpec, asked);
    },
  },
  ruins: {
    rows: ({ time, deficit }) =>
      (time?.levels ?? []).map((level, i) => ({ level, time: time?.quantiles[i], deficit: deficit?.quantiles[i] })),
    figure: (ruins, asked) => drawn(pathsChart(ruins, asked.scenario), asked),
  },
  totals: {
    rows: ({ quantiles, curve }, { options }) => (options.amounts ? curve : quantiles),
    figure: (totals, asked) => drawn(totalsChart(totals), asked),
  },
  causes: {
    rows: ({ points }) =>
      points.map(({ total: { capital, probability, error }, byClaim, byOscillation }) => ({
        capital,
        probability,
        error,
        byClaim: byClaim.probability,
        byClaimError: byClaim.error,
        byOscillation: byOscillation.probability,
        byOscillationError: byOscillation.error,
      })),
    figure({ points }, asked) {
      const causes = [
        ["total", "Ruin"],
        ["byClaim", "By a claim"],
        ["byOscillation", "By oscillation"],
      ] as const;
      const series = causes.map(([key, name], style): Series => {
        return {
          name,
          kind: "dots",
          style,
          data: points.map((point) => ({ x: point.total.capital, y: point[key].probability })),
        };
      });
      return drawn(againstCapital("The causes of ruin", series), asked);
    },
  },
  fit: {
    rows: ({ fits, spliced, recommended }) =>
      [...fits, ...spliced].map(({ id, plausible, aic, tailAic, tailTest, mean, law }) => {
        return { id, recommended: id === recommended, plausible, aic, tailAic, tailTest, mean, law };
      }),
    figure(all) {
      const fit = ranked(all)[0] as SplicedFit;
      return { spec: diagnostics(all, fit)[0] as ChartSpec, provenance: WITHOUT_SCENARIO };
    },
  },
  bootstrap: {
    rows: ({ points }) => points,
    figure({ points }, { scenario, options: { claims: _, ...options }, signal }) {
      const data = points.map(({ capital, median, lower, upper }) => ({
        x: capital,
        y: median,
        low: lower,
        high: upper,
      }));
      const series: Series = { name: "Median and 95% interval", kind: "dots", style: 0, data };
      return drawn(againstCapital("Parameter uncertainty", [series]), { scenario, options, signal });
    },
  },
  readClaims: {
    rows: ({ amounts, claimYears, censored, deductibles, limits, intervals }) =>
      amounts.map((amount, i) => ({
        amount,
        year: claimYears?.[i] || null,
        ...(censored && { censored: censored[i] }),
        ...(deductibles && { deductible: deductibles[i] }),
        ...(limits && { limit: limits[i] || null }),
        ...(intervals && { from: intervals[i]?.[0], to: intervals[i]?.[1] }),
      })),
  },
};

/** The scenario with what was found put in. In discrete time a premium is taken off each loss. */
function solvedScenario(scenario: JsonObject, found: "capital" | "premium", value: number): JsonObject {
  const amount = Number(value.toPrecision(6));
  if (found === "capital") return { ...scenario, capital: amount };
  if (scenario.model === "discrete")
    return withValue(scenario, "loss.shift", Number((scenario.loss as JsonObject).shift ?? 0) - amount);
  const { process } = scenario.premium as JsonObject;
  return process === "linear"
    ? { ...scenario, premium: { process, rate: amount } }
    : withValue(scenario, "premium.base", amount);
}
