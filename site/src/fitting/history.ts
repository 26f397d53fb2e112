import type { RateBasis } from "../document/stored.ts";
import type { ChartSpec } from "../drawing/series.ts";
import { percent, short } from "../model/format.ts";
import type { Fits, History } from "../ruin.ts";
import { numberCell, type TableData } from "../share/tables.ts";

/** A shorter part of a year would give a wild rate. */
const LEAST_DRAWN_EXPOSURE = 0.25;

export function yearCharts({ years }: History, rate: number): ChartSpec[] {
  const x = { label: "Year", whole: true };
  const drawn = years.filter(({ exposure }) => exposure >= LEAST_DRAWN_EXPOSURE);
  const counts = drawn.map(({ year, count, exposure }) => ({ x: year, y: count / exposure }));
  return [
    {
      id: "claims by year",
      title: "Claims by year",
      x,
      y: { label: "Claims a year", covers: [0] },
      series: [
        { name: "Each year", kind: "dots", style: 0, data: counts },
        { name: "Average", kind: "rule", style: 1, data: [{ x: years[0]?.year ?? 0, y: rate }] },
      ],
    },
    {
      id: "mean claim by year",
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
