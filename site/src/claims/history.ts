import { html, type TemplateResult } from "lit";
import type { ChartSpec } from "../drawing/series.ts";
import { percent, short } from "../model/format.ts";
import type { Fits, History } from "../ruin.ts";
import type { TableData } from "../share/tables.ts";
import { chart } from "../ui/chart.ts";
import { warnings } from "../ui/part.ts";
import { numberCell } from "../ui/table.ts";
import { WITHOUT_SCENARIO } from "../views/answer.ts";
import type { RateBasis } from "./source.ts";

/** A shorter part of a year would give a wild rate. */
const LEAST_DRAWN_EXPOSURE = 0.25;

export function yearCharts({ years }: History, rate: number): ChartSpec[] {
  const x = { label: "Year", whole: true };
  const drawn = years.filter(({ exposure }) => exposure >= LEAST_DRAWN_EXPOSURE);
  const counts = drawn.map(({ year, count, exposure }) => ({ x: year, y: count / exposure }));
  return [
    {
      title: "Claims by year",
      x,
      y: { label: "Claims a year", covers: [0] },
      series: [
        { name: "Each year", kind: "dots", style: 0, data: counts },
        { name: "Average", kind: "rule", style: 1, data: [{ x: years[0]?.year ?? 0, y: rate }] },
      ],
    },
    {
      title: "Mean claim by year",
      x,
      y: { label: "Mean claim", covers: [0] },
      series: [
        { name: "Each year", kind: "dots", style: 0, data: drawn.map(({ year, mean }) => ({ x: year, y: mean })) },
      ],
    },
  ];
}

export const yearTable = ({ years }: History): TableData => ({
  caption: "Claims by year",
  columns: ["Year", "Share observed", "Claims", "Mean claim"],
  rows: years.map(({ year, exposure, count, mean }) => [
    String(year),
    percent(exposure),
    { value: count, text: String(count) },
    numberCell(mean),
  ]),
});

/** The rates that the claims support, each with its words. */
export function ratesOf({ rate, history }: Fits): Map<RateBasis, string> {
  const rates = new Map<RateBasis, string>([["average", `The average rate: ${short(rate)} a year`]]);
  if (history?.latestRate && history.years.length > 1)
    rates.set("latest", `The latest rate: ${short(history.latestRate)} a year, if that year's claims are all reported`);
  const { mean, sd } = (history?.mixedRate ?? {}) as { mean?: number; sd?: number };
  if (mean && sd)
    rates.set(
      "mixed",
      `A mixed rate: ${short(mean)} a year, give or take ${short(sd, 2)}, drawn once for the whole horizon`,
    );
  return rates;
}

export function byYear(
  fits: Fits,
  history: History,
  basis: RateBasis,
  choose: (basis: RateBasis) => void,
): TemplateResult {
  const radio = ([value, label]: [RateBasis, string]): TemplateResult =>
    html`<label class="check"><input type="radio" name="claim-rate" .checked=${value === basis} @change=${() => choose(value)}>${label}</label>`;
  return html`<div class="pair">${yearCharts(history, fits.rate).map((spec) => chart(spec, WITHOUT_SCENARIO))}</div>
    ${warnings(history.warnings)}
    <fieldset class="question"><legend>Which rate should the model have?</legend>${[...ratesOf(fits)].map(radio)}</fieldset>`;
}
