import { api, call } from "../api.ts";
import type { ChartSpec, Series } from "../drawing/series.ts";
import { significant, supportedDigits } from "../model/format.ts";
import { asScenario } from "../model/json.ts";
import { symbolsIn } from "../model/sentences.ts";
import { atAnyCapital } from "../results/answer.ts";
import type { Adjustment } from "../ruin.ts";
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
  figures: () => ["coefficient"],
  follows: true,
  ask({ answer }) {
    const scenario = atAnyCapital(answer.scenario);
    return {
      inputs: scenario,
      work: (signal) =>
        Promise.all([api.adjustment(asScenario(scenario), { signal }), call<Sides>("sides", scenario, { signal })]),
    };
  },
  show([{ coefficient: root, error, equation, reason, applies }, sides]) {
    if (root === null) return [{ finding: `This model has no adjustment coefficient. ${reason}` }];
    const strong = significant(root, supportedDigits(root, error, 6));
    const inequality = applies
      ? "Lundberg's inequality holds: at every capital u, the ruin probability is at most e^(−R·u)."
      : "Lundberg's inequality is not proved for this model, so e^(−R·u) need not be a bound.";
    return [
      { finding: ["The adjustment coefficient R = ", { strong }, " is the positive root of"] },
      { equation },
      { chart: sidesChart(sides, root) },
      { help: `${symbolsIn(equation)} ${inequality}`.trim() },
    ];
  },
};
