import { api } from "../api.ts";
import type { Axis, ChartSpec, Series } from "../drawing/series.ts";
import { entryOf, forClaimsOf, paramsOf, tableNamed } from "../model/catalogue.ts";
import { probability, quoted, short, significant, supportedDigits } from "../model/format.ts";
import { asScenario, treatiesOf } from "../model/json.ts";
import { atFirstCapital } from "../results/answer.ts";
import { computedLine, datumOf, gapNotes, PSI } from "../results/curve.ts";
import { chartOptions, patiently } from "../results/work.ts";
import type { RetentionCurve } from "../ruin.ts";
import { type Block, type Context, type Control, type View, warningsOf } from "./view.ts";

const RETENTION_SECONDS = 30;

const OBJECTIVES = { probability: "the least ruin probability", coefficient: "the largest adjustment coefficient" };
export type Objective = keyof typeof OBJECTIVES;

const objectiveOf = ({ settings }: Context): Objective =>
  settings.objective === "coefficient" ? "coefficient" : "probability";

const treatyOf = ({ answer, settings }: Context): number =>
  Math.max(0, Math.min(Math.floor(Number(settings.treaty)) || 0, treatiesOf(answer.scenario).length - 1));

/** ψ and, where there is one, the adjustment coefficient. The objective's chart is first. */
export function retentionCharts(curve: RetentionCurve, objective: Objective, isShare: boolean): ChartSpec[] {
  const { points, best, bestProfitable, without, withoutCoefficient, breakEven } = curve;
  const x = { label: isShare ? "Share retained" : "Retention per claim", log: !isShare };
  const chart = (key: Objective, title: string, y: Axis, line: Series["data"], bare?: number): ChartSpec => {
    const series = [computedLine(line, "With this treaty")];
    const mark = (name: string, style: number, point: typeof best): number =>
      series.push({ name, kind: "mark", style, data: [{ x: point.retention, y: point[key] }] });
    if (bare) series.push({ name: "Without", kind: "rule", style: 1, data: [{ x: best.retention, y: bare }] });
    if (breakEven) series.push({ name: "Break-even", kind: "upright", style: 4, data: [{ x: breakEven }] });
    if (best[key]) mark("Best retention", 2, best);
    if (bestProfitable) mark("Best with no expected loss", 3, bestProfitable);
    return { id: `retention ${key}`, title, x, y, series };
  };
  const along = points.map((point) => ({ x: point.retention, point }));
  const title = `Ruin probability at capital ${quoted(best.capital)}, against retention`;
  const ofPsi = chart(
    "probability",
    title,
    PSI,
    along.map(({ x, point }) => datumOf(x, point)),
    without.probability,
  );
  ofPsi.notes = gapNotes(along, "retention");
  const coefficients = along.flatMap(({ x, point }) => (point.coefficient ? [{ x, y: point.coefficient }] : []));
  if (coefficients.length < 2) return [ofPsi];
  const whole = coefficients.length === points.length;
  if (breakEven && breakEven < (coefficients[0]?.x ?? 0)) coefficients.unshift({ x: breakEven, y: 0 });
  const ofR = chart(
    "coefficient",
    "Adjustment coefficient against retention",
    { label: "R" },
    coefficients,
    withoutCoefficient,
  );
  if (!whole) ofR.notes = ["The curve stops where there is no coefficient: no profit is left, or the tail is heavy."];
  return objective === "coefficient" ? [ofR, ofPsi] : [ofPsi, ofR];
}

function bestInWords(curve: RetentionCurve, objective: Objective): Block {
  const { points, best, bestError, without, withoutCoefficient } = curve;
  const safe = points.filter((point) => point.probability === 0 && point.converged);
  if (objective === "probability" && safe.length > 1) {
    const [from, to] = [safe[0], safe.at(-1)].map((point) => short(point?.retention ?? 0, 2));
    const result = `gives ${probability(best, 3)}, against ${probability(without, 3)} without this treaty.`;
    return {
      finding: ["No one retention is best: each that was tried from ", { strong: `${from} to ${to}` }, ` ${result}`],
    };
  }
  const gain =
    objective === "coefficient"
      ? `R = ${short(best.coefficient ?? 0)}, against ${withoutCoefficient ? short(withoutCoefficient) : "no coefficient"}`
      : `${probability(best, 3)}, against ${probability(without, 3)}`;
  const strong = significant(best.retention, supportedDigits(best.retention, bestError, 5));
  const blur = bestError > 0 ? `, give or take ${short(bestError, 1)}` : "";
  return { finding: ["The best retention is ", { strong }, `${blur}. It gives ${gain} without this treaty.`] };
}

function profitInWords({ best, breakEven, bestProfitable }: RetentionCurve): Block[] {
  if (breakEven === null) return [{ finding: "It loses money on average, as every retention does." }];
  if (best.retention >= breakEven)
    return breakEven > 0 ? [{ text: `A retention below ${short(breakEven)} leaves no expected profit.` }] : [];
  const loss = `It loses money on average, as every retention below ${short(breakEven)} does.`;
  if (!bestProfitable) return [{ finding: loss }];
  const evenly = bestProfitable.retention === breakEven ? ", which just breaks even," : "";
  const rest = `${evenly} and gives ${probability(bestProfitable, 3)}.`;
  return [{ finding: [`${loss} The best of the others is `, { strong: short(bestProfitable.retention, 3) }, rest] }];
}

function offer({ answer: { scenario, description }, mayEdit }: Context): Block[] {
  const treaty = paramsOf(tableNamed(), scenario).find(({ key }) => key === "reinsurance")?.example;
  if (!treaty) return [{ text: "Reinsurance needs the continuous model." }];
  const edit = { path: "reinsurance", value: forClaimsOf(description, treaty) };
  return [
    { text: "This scenario has no reinsurance." },
    ...(mayEdit("reinsurance") ? [{ button: "Add an excess-of-loss treaty", action: { edit } }] : []),
  ];
}

/** ψ and the adjustment coefficient, against the retention of one of the scenario's treaties. */
export const reinsurance: View<RetentionCurve> = {
  title: "Reinsurance",
  controls(context) {
    const choices = treatiesOf(context.answer.scenario).map((treaty, i): [string, string] => [
      String(i),
      `${i + 1}: ${entryOf(tableNamed("reinsurance"), treaty)?.title}`,
    ]);
    const all: Control[] = [
      {
        label: "Aim at",
        choices: Object.entries(OBJECTIVES),
        value: objectiveOf(context),
        set: (objective: string) => ({ settings: { objective } }),
      },
      {
        label: "Vary treaty",
        choices,
        value: String(treatyOf(context)),
        set: (place: string) => ({ settings: { treaty: Number(place) } }),
      },
    ];
    return all.slice(0, choices.length);
  },
  ask(context) {
    const scenario = atFirstCapital(context.answer.scenario);
    if (!scenario.reinsurance) return offer(context);
    const options = {
      ...chartOptions(context.answer.options),
      objective: objectiveOf(context),
      treaty: treatyOf(context),
    };
    return {
      inputs: [scenario, options],
      work: (signal) =>
        patiently(options, RETENTION_SECONDS, (timed) => api.retention(asScenario(scenario), { ...timed, signal })),
    };
  },
  show(curve, context) {
    const isShare = treatiesOf(context.answer.scenario)[treatyOf(context)]?.type === "quota-share";
    return [
      bestInWords(curve, objectiveOf(context)),
      ...profitInWords(curve),
      ...warningsOf(curve.warnings),
      ...retentionCharts(curve, objectiveOf(context), isShare).map((chart) => ({ chart })),
    ];
  },
};
