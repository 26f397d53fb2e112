import { LEAST_REPLICATES, resample } from "../fitting/range.ts";
import { pointsOf } from "../results/answer.ts";
import { chartOptions } from "../results/work.ts";
import type { Uncertainty } from "../ruin.ts";
import { inputCell, numberCell, pointCell } from "../share/tables.ts";
import { type View, warningsOf } from "./view.ts";

/** The interval of ψ that comes from having fitted the claims' distribution to a file. */
export const uncertainty: View<Uncertainty> = {
  title: "Parameter uncertainty",
  suits: (_, source) => source !== undefined,
  ask({ answer, source }) {
    if (!source) return [{ text: "This needs a distribution that was fitted to your claims." }];
    return {
      inputs: [answer.scenario, chartOptions(answer.options), source.choices],
      work: (signal, report) => resample(answer, source, signal, report),
    };
  },
  show({ points, replicates, warnings }, { answer, source }) {
    const text = `The claims of ${source?.choices.name} are resampled and the distribution is fitted again, with the premium and any treaty's price held as they are.`;
    if (replicates < LEAST_REPLICATES) return [{ text }];
    const rows = pointsOf(answer).map((point, i) => [
      inputCell(point.capital),
      pointCell(point),
      numberCell((point.upper - point.lower) / 2, 1),
      numberCell(points[i]?.lower, 2),
      numberCell(points[i]?.upper, 2),
    ]);
    const columns = ["Capital", "Probability", "Numerical error, ±", "Estimation: 95% from", "Estimation: 95% to"];
    return [
      { text },
      { table: { caption: "Parameter uncertainty", columns, rows } },
      ...warningsOf(warnings),
      {
        help: `From ${replicates} replicates. It does not cover the choice of the distribution, which may matter more.`,
      },
    ];
  },
};
