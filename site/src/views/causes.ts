import { api } from "../api.ts";
import { supported, supportedDigits } from "../model/format.ts";
import { asScenario } from "../model/json.ts";
import type { Causes, Share } from "../ruin.ts";
import { type Cell, inputCell, numberCell, pointCell } from "../share/tables.ts";
import { type View, warningsOf } from "./view.ts";

const DIGITS = 4;

const shareCell = ({ probability, error }: Share): Cell =>
  numberCell(probability, supportedDigits(probability, 2 * error, DIGITS));

const shareText = (share?: Share): string => supported(share?.probability ?? 0, 2 * (share?.error ?? 0), DIGITS);

/** ψ split into ruin by a claim and ruin by oscillation. */
export const causes: View<Causes> = {
  title: "Claim or oscillation",
  suits: ({ checkEvery, volatility }) => Boolean(volatility && !checkEvery),
  ask: ({ answer: { scenario, options } }) => ({
    inputs: [scenario, options],
    work: (signal) => api.causes(asScenario(scenario), { ...options, signal }),
  }),
  show({ points, warnings }) {
    const columns = ["Capital", "Ruin", "By a claim", "By oscillation", "Method"];
    const rows = points.map(({ total, byClaim, byOscillation, method }) => [
      inputCell(total.capital),
      pointCell(total),
      shareCell(byClaim),
      shareCell(byOscillation),
      method,
    ]);
    const [byClaim, byOscillation] = [shareText(points[0]?.byClaim), shareText(points[0]?.byOscillation)];
    return [
      {
        text: "A claim takes the surplus below zero and leaves a deficit. Between claims, the Brownian term may carry it down to zero with none: that is ruin by oscillation.",
      },
      { finding: ["By a claim: ", { strong: byClaim }, ". By oscillation: ", { strong: byOscillation }, "."] },
      ...warningsOf(warnings),
      { table: { caption: "Causes of ruin", columns, rows } },
    ];
  },
};
