import { api, call } from "../api.ts";
import type { ChartSpec, Series } from "../drawing/series.ts";
import { significant, supportedDigits } from "../model/format.ts";
import { asScenario } from "../model/json.ts";
import { symbolsIn } from "../model/sentences.ts";
import { pointsOf } from "../results/answer.ts";
import type { Adjustment } from "../ruin.ts";
import { inputCell, numberCell, pointCell } from "../share/tables.ts";
import type { View } from "./view.ts";

/** The two sides of Lundberg's equation, at rising values of its variable. */
interface Sides {
  at: number[];
  left: number[];
  right: number[];
}

function sidesChart({ at, left, right }: Sides, root: number): ChartSpec {
  const side = (name: string, style: number, heights: number[]): Series => ({
    name,
    kind: "line",
    style,
    compared: true,
    data: at.map((x, i) => ({ x, y: heights[i] })),
  });
  return {
    id: "coefficient",
    title: "The two sides of Lundberg's equation",
    x: { label: "r" },
    y: { label: "Value at r" },
    series: [
      side("Left side", 0, left),
      side("Right side", 1, right),
      { name: "R, where they meet", kind: "upright", style: 5, data: [{ x: root }] },
    ],
  };
}

/** The adjustment coefficient, as the root of its equation. */
export const coefficient: View<[Adjustment, Sides]> = {
  title: "Adjustment coefficient",
  figures: () => ["coefficient", "bound"],
  follows: true,
  ask({ answer: { scenario } }) {
    return {
      inputs: scenario,
      work: (signal) =>
        Promise.all([api.adjustment(asScenario(scenario), { signal }), call<Sides>("sides", scenario, { signal })]),
    };
  },
  show([{ coefficient: root, error, equation, reason, applies, bounds }, sides], { answer }) {
    if (root === null) return [{ finding: `This model has no adjustment coefficient. ${reason}` }];
    const strong = significant(root, supportedDigits(root, error, 6));
    const rows = pointsOf(answer).map((point, i) => [
      inputCell(point.capital),
      numberCell(bounds[i], 6),
      pointCell(point),
    ]);
    const inequality = applies
      ? "Lundberg's inequality holds: at every capital u, the ruin probability is at most e^(−R·u)."
      : "Lundberg's inequality is not proved for this model, so e^(−R·u) need not be a bound.";
    return [
      { finding: ["The adjustment coefficient R = ", { strong }, " is the positive root of"] },
      { equation },
      { chart: sidesChart(sides, root) },
      { help: `${symbolsIn(equation)} ${inequality}`.trim() },
      { table: { caption: "Lundberg's bound", columns: ["Capital u", "e^(−R·u)", "Ruin probability"], rows } },
    ];
  },
};
