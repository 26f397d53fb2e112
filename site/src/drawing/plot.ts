// Charts are written as text, on d3's ticks. The charting libraries need a document, which the command line lacks,
// and Observable Plot alone would take the single file past its size limit.
import { extent } from "d3-array";
import { short } from "../model/format.ts";
import { marksOf, type Placing } from "./marks.ts";
import { type Attributes, type Markup, tag } from "./markup.ts";
import { placeable, type Scale, scaleFor } from "./scale.ts";
import type { Axis, ChartSpec } from "./series.ts";

export interface Size {
  width: number;
  height: number;
  fontSize: number;
}

export interface Plotted {
  svg: Markup;
  /** The data that a pointer can ask about. */
  points: { x: number; y: number; lines: string[] }[];
  scales: Scales;
  placing: Placing;
}

// Lengths, in font sizes.
const LETTER = 0.66;
const TICK_ROOM = { x: 8, y: 3.6 };
const MARGINS = { top: 0.9, bottom: 3.4, label: 2.4 };

/** Marks are cut off so far outside the axes, which leaves a dot on them whole. */
const DOT_ROOM = 6;

/** So far, in plot heights, a mark may lie outside. Renderers lose precision further out. */
const OVERSHOOT = 50;

type Scales = { x: Scale; y: Scale };

const dataOf = (spec: ChartSpec) =>
  spec.series.flatMap(({ name, data, aside }) =>
    data.filter(({ x }) => placeable(x, spec.x)).map(({ x, y, high }) => ({ x, y, high, name, aside })),
  );

/** A line for comparison that is more than this factor from the others would flatten them. */
const ASIDE_REACH = 1e4;

/** The heights that the vertical axis covers, and the series that run off it. */
function heightsOf(spec: ChartSpec): { heights: number[]; cut: string[] } {
  const all = dataOf(spec).flatMap(({ x, y, high, name, aside }) => {
    const height = y === undefined ? high : y;
    return isWithin(x, spec.x) && placeable(height, spec.y) ? [{ height, name, aside }] : [];
  });
  const [low = 0, high = Infinity] = extent(all, ({ height, aside }) => (aside ? undefined : height));
  const fits = ({ height }: { height: number }): boolean =>
    !spec.y.log || (height >= low / ASIDE_REACH && height <= high * ASIDE_REACH);
  return {
    heights: all.filter(fits).map(({ height }) => height),
    cut: [...new Set(all.filter((each) => !fits(each)).map(({ name }) => name))],
  };
}

const isWithin = (value: number | null | undefined, { min = -Infinity, max = Infinity }: Axis): boolean =>
  typeof value === "number" && value >= min && value <= max;

function rangeNotes(spec: ChartSpec): string[] {
  const isChosen = [spec.x, spec.y].some(({ min, max }) => min !== undefined || max !== undefined);
  if (!isChosen) return heightsOf(spec).cut.map((name) => `${name} runs far off the chart.`);
  const isEmpty = !dataOf(spec).some(({ x, y }) => isWithin(x, spec.x) && isWithin(y, spec.y));
  return isEmpty ? ["No point lies within the range that is set under Axes."] : [];
}

/** What is said under a chart. */
export const notesOf = (spec: ChartSpec): string[] => [...(spec.notes ?? []), ...rangeNotes(spec)];

/** The room is the number of ticks that fit. */
export function scalesOf(spec: ChartSpec, room: { x: number; y: number }): Scales {
  const widths = dataOf(spec).map(({ x }) => x);
  return { x: scaleFor(spec.x, widths, room.x), y: scaleFor(spec.y, heightsOf(spec).heights, room.y) };
}

export function placingOf(spec: ChartSpec, scales: Scales, edges: Omit<Placing, "x" | "y">): Placing {
  const { left, right, top, bottom } = edges;
  const bounded = (share: number): number => Math.max(-OVERSHOOT, Math.min(share, OVERSHOOT));
  return {
    ...edges,
    x: (value) => (placeable(value, spec.x) ? left + (right - left) * bounded(scales.x.share(value)) : Number.NaN),
    y: (value) => (placeable(value, spec.y) ? bottom - (bottom - top) * bounded(scales.y.share(value)) : Number.NaN),
  };
}

export function plot(spec: ChartSpec, { width, height, fontSize }: Size, attributes: Attributes = {}): Plotted {
  const roomIn = (length: number, each: number): number => Math.max(3, Math.floor(length / (each * fontSize)));
  const scales = scalesOf(spec, { x: roomIn(width, TICK_ROOM.x), y: roomIn(height, TICK_ROOM.y) });
  const { x: xScale, y: yScale } = scales;
  const widthOf = (label = ""): number => LETTER * fontSize * label.length;
  const left = Math.round(MARGINS.label * fontSize + Math.max(...yScale.ticks.map(({ label }) => widthOf(label))));
  const right = Math.round(width - Math.max(fontSize, widthOf(xScale.ticks.at(-1)?.label) / 2));
  const top = Math.round(MARGINS.top * fontSize);
  const bottom = Math.round(height - MARGINS.bottom * fontSize);
  const at = placingOf(spec, scales, { left, right, top, bottom });
  const grid = [
    ...xScale.ticks.map(({ value }) => `M${Math.round(at.x(value))} ${top}V${bottom}`),
    ...yScale.ticks.map(({ value }) => `M${left} ${Math.round(at.y(value))}H${right}`),
  ];
  const text = (x: number, y: number, content: string, more: Attributes = {}): Markup =>
    tag("text", { x: Math.round(x), y: Math.round(y), ...more }, content);
  const box = { x: left - DOT_ROOM, y: 0, width: right - left + 2 * DOT_ROOM, height: bottom + DOT_ROOM };
  const clip = { ...box, viewBox: Object.values(box).join(" ") };
  const svg = tag(
    "svg",
    {
      class: "plot",
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      role: "img",
      "aria-label": spec.title,
      "font-size": fontSize,
      fill: "currentColor",
      "text-anchor": "middle",
      ...attributes,
    },
    tag("path", { d: grid.join(""), stroke: "currentColor", "stroke-opacity": 0.14 }),
    tag(
      "g",
      { class: "x-ticks" },
      xScale.ticks.map(({ value, label }) => text(at.x(value), bottom + 1.4 * fontSize, label)),
    ),
    tag(
      "g",
      { class: "y-ticks", "text-anchor": "end" },
      yScale.ticks.map(({ value, label }) => text(left - fontSize / 2, at.y(value) + fontSize / 3, label)),
    ),
    text((left + right) / 2, height - fontSize / 2, spec.x.label),
    text(-(top + bottom) / 2, fontSize, spec.y.label, { transform: "rotate(-90)" }),
    tag(
      "svg",
      { class: "marks", ...clip },
      tag(
        "g",
        {},
        spec.series.map((series) => marksOf(series, at)),
      ),
    ),
  );
  const isInside = ({ x, y }: { x: number; y: number }): boolean =>
    x >= box.x && x <= right + DOT_ROOM && y >= 0 && y <= bottom;
  let points: Plotted["points"] | undefined;
  return {
    svg,
    scales,
    placing: at,
    get points() {
      points ??= dataOf(spec)
        .map(({ x, y, name }) => ({
          x: at.x(x),
          y: at.y(y),
          get lines() {
            return [name, `${spec.x.label}: ${short(x)}`, `${spec.y.label}: ${short(y as number, 3)}`];
          },
        }))
        .filter(isInside);
      return points;
    },
  };
}
