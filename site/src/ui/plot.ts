import * as Plot from "@observablehq/plot";
import { short, superscript } from "../model/format.ts";
import { type Axis, type ChartSpec, type Datum, type Series, strokeOf } from "./series.ts";

const placeable = (value: number | null | undefined, axis: Axis): value is number =>
  typeof value === "number" && Number.isFinite(value) && (!axis.log || value > 0);

function scale(axis: Axis, values: number[], room: number): Plot.ScaleOptions {
  let [low, high] = [
    values.reduce((a, b) => Math.min(a, b), Infinity),
    values.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  if (low > high) [low, high] = [0.1, 1];
  if (low === high) [low, high] = axis.log ? [low / 3, high * 3] : [Math.min(0, low), high * 1.1 || 1];
  const common = { domain: [low, high], grid: true } as const;
  if (!axis.log) return { ...common, nice: true, ticks: room, tickFormat: (value: number) => short(value, 3) };
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const decades = Math.log10(high / low);
  const stride = [1, 2, 3, 5, 10, 20, 50].find((step) => decades / step <= room + 1) ?? 100;
  const steps = decades * 3 > room + 2 ? [1] : decades > 0.9 ? [1, 2, 5] : [1, 1.2, 1.5, 2, 3, 4, 5, 6, 8];
  const powers = Array.from({ length: last - first + 1 }, (_, i) => first + i).filter((power) => power % stride === 0);
  const domain = [low / (high / low) ** 0.03, high * (high / low) ** 0.03] as const;
  const ticks = powers
    .flatMap((power) => steps.map((step) => Number(`${step}e${power}`)))
    .filter((t) => t >= domain[0] && t <= domain[1]);
  const tickFormat = (value: number): string => {
    const power = Math.log10(value);
    return Math.abs(power - Math.round(power)) < 1e-9 && (power < -3.5 || power > 4.5)
      ? `10${superscript(Math.round(power))}`
      : short(value);
  };
  return { ...common, type: "log", domain, ticks: ticks.length > 1 ? ticks : [low, high], tickFormat };
}

function marks(series: Series, spec: ChartSpec, floor: number): Plot.Markish[] {
  const { colour, dash } = strokeOf(series);
  const data = series.data.filter((datum) => placeable(datum.x, spec.x));
  const shown = data.filter((datum) => placeable(datum.y, spec.y));
  const at = { x: "x", y: "y", clip: true };
  const edges = { x: "x", y1: (datum: Datum) => Math.max(datum.low ?? floor, floor), y2: "high", clip: true };
  const ranged = data.filter((datum) => placeable(datum.high, spec.y));
  const band = Plot.areaY(ranged, { ...edges, fill: colour, fillOpacity: 0.2 });
  const weight = { strokeWidth: series.faint ? 1 : series.style === 0 ? 3 : 2, strokeOpacity: series.faint ? 0.6 : 1 };
  switch (series.kind) {
    case "band":
      return [band];
    case "rule":
      return [Plot.ruleY(shown, { y: "y", stroke: colour, strokeDasharray: dash })];
    case "upright":
      return [Plot.ruleX(data, { x: "x", stroke: colour, strokeDasharray: dash })];
    case "dots":
      return [
        Plot.ruleX(ranged, { ...edges, stroke: colour }),
        Plot.dot(shown, { x: "x", y: "y", fill: colour, r: shown.length > 30 ? 2 : 4 }),
      ];
    case "cross":
      return [Plot.dot(shown, { x: "x", y: "y", symbol: "times", stroke: "currentColor", strokeWidth: 2, r: 5 })];
    case "mark":
      return [Plot.dot(shown, { x: "x", y: "y", symbol: "diamond", fill: colour, r: 7 })];
    default:
      return [band, Plot.line(shown, { ...at, stroke: colour, strokeDasharray: dash, ...weight })];
  }
}

export function draw(spec: ChartSpec, width: number): SVGSVGElement {
  const points = spec.series.flatMap((series) =>
    series.data.filter((datum) => placeable(datum.x, spec.x)).map((datum) => ({ ...datum, name: series.name })),
  );
  const heights = points
    .flatMap((datum) => [datum.y, datum.y === undefined ? datum.high : null])
    .filter((y) => placeable(y, spec.y));
  const y = scale(spec.y, heights, 6);
  const floor = spec.y.log ? Math.min(...(y.domain as number[])) : -Infinity;
  const tip = (datum: (typeof points)[number]): string =>
    `${datum.name}\n${spec.x.label}: ${short(datum.x)}\n${spec.y.label}: ${short(datum.y as number, 3)}`;
  const x = scale(
    spec.x,
    points.map((datum) => datum.x),
    Math.max(3, Math.floor(width / 110)),
  );
  // Given as tickFormat, some labels of a log scale would be left blank.
  const labelled = ({ ticks, tickFormat }: Plot.ScaleOptions): Plot.AxisOptions => ({
    ticks,
    text: tickFormat as (value: number) => string,
  });
  const longest = Math.max(
    ...(spec.y.log ? (y.ticks as number[]) : (y.domain as number[])).map(
      (tick) => (y.tickFormat as (value: number) => string)(tick).length,
    ),
  );
  const svg = Plot.plot({
    width,
    height: Math.round(Math.min(340, Math.max(240, width * 0.5))),
    marginLeft: 36 + 6.5 * Math.max(longest, 4),
    marginBottom: 44,
    marginTop: 12,
    marginRight: 26,
    className: "plot",
    x,
    y,
    marks: [
      Plot.axisX({ ...labelled(x), label: spec.x.label, labelAnchor: "center", labelArrow: "none", labelOffset: 38 }),
      Plot.axisY({ ...labelled(y), label: spec.y.label, labelAnchor: "center", labelArrow: "none" }),
      ...spec.series.flatMap((series) => marks(series, spec, floor)),
      Plot.tip(
        points.filter((datum) => placeable(datum.y, spec.y)),
        Plot.pointer({ x: "x", y: "y", title: tip, className: "tip" }),
      ),
    ],
  }) as SVGSVGElement;
  // An inline style element would need a looser Content-Security-Policy; the calculator's sheet has those rules.
  svg.querySelector("style")?.remove();
  for (const part of svg.querySelectorAll("[aria-label]")) part.removeAttribute("aria-label");
  for (const [name, value] of Object.entries({ role: "img", "aria-label": spec.title, "font-size": "12" }))
    svg.setAttribute(name, value);
  return svg;
}
