import { type Content, type Markup, tag } from "./markup.ts";
import { type Datum, type Series, strokeOf } from "./series.ts";

/** Where a value lies in the picture, or NaN if it has no place there. */
export interface Placing {
  x(value: number): number;
  y(value: number | null | undefined): number;
  /** The edges of the plot. */
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** More dots than this are drawn small. */
const MANY_DOTS = 30;

const rounded = (value: number): number => Math.round(10 * value) / 10;

const through = (points: number[][]): string => `M${points.map((point) => point.map(rounded)).join("L")}`;

/** A chart and its legend are both drawn by this, so that they match. */
export function marksOf(series: Series, at: Placing): Content {
  const { colour, dash } = strokeOf(series);
  const data = series.data.filter(({ x }) => !Number.isNaN(at.x(x)));
  const points = data.map(({ x, y }) => [at.x(x), at.y(y)]).filter(([, y]) => !Number.isNaN(y));
  const ranged = data.filter(({ high }) => !Number.isNaN(at.y(high)));
  const upper = ({ x, high }: Datum): number[] => [at.x(x), at.y(high)];
  const lower = ({ x, low }: Datum): number[] => [at.x(x), at.y(low) || at.bottom];
  const stroke = (d: string, width: number, more = {}): Markup =>
    tag("path", { d, fill: "none", stroke: colour, "stroke-width": width, "stroke-dasharray": dash, ...more });
  const atEach = (shape: string): string => points.map((point) => through([point]) + shape).join("");
  const outline = [...ranged.map(upper), ...ranged.map(lower).reverse()];
  const band = ranged.length > 1 && tag("path", { d: `${through(outline)}z`, fill: colour, "fill-opacity": 0.2 });
  switch (series.kind) {
    case "band":
      return band;
    case "rule":
      return stroke(
        points
          .map(([, y = 0]) =>
            through([
              [at.left, y],
              [at.right, y],
            ]),
          )
          .join(""),
        1,
      );
    case "upright":
      return stroke(
        data
          .map(({ x }) =>
            through([
              [at.x(x), at.top],
              [at.x(x), at.bottom],
            ]),
          )
          .join(""),
        1,
      );
    case "dots":
      return [
        ranged.length > 0 && stroke(ranged.map((datum) => through([upper(datum), lower(datum)])).join(""), 1),
        stroke(atEach("h0"), points.length > MANY_DOTS ? 4 : 8, { "stroke-linecap": "round" }),
      ];
    case "cross":
      return stroke(atEach("m-4-4l8 8m0-8l-8 8"), 2, { stroke: "currentColor" });
    case "mark":
      return tag("path", { d: atEach("m0-8l6 8l-6 8l-6-8z"), fill: colour });
    default: {
      const width = series.faint ? 1 : series.style === 0 && series.pin === undefined ? 3 : 2;
      const more = { "stroke-opacity": series.faint ? 0.6 : undefined, "stroke-linejoin": "round" };
      return [band, points.length > 0 && stroke(through(points), width, more)];
    }
  }
}

/** A narrower interval, as a share of its height, is hidden by its line. */
const VISIBLE_RANGE = 0.02;

export const SWATCH = { width: 26, height: 16 };

/** A small sample of a series' marks. */
export function swatchOf(series: Series): Content {
  const { width, height } = SWATCH;
  const isWide = ({ low, high }: Datum): boolean => (high ?? 0) - (low ?? 0) > VISIBLE_RANGE * (high ?? 0);
  const range = series.kind === "band" || series.data.some(isWide) ? { low: 1, high: height - 1 } : {};
  const places = ["line", "path", "band"].includes(series.kind) ? [0, width] : [width / 2];
  const data = places.map((x) => ({ x, y: height / 2, ...range }));
  const at = {
    x: (x: number) => x,
    y: (y?: number | null) => y ?? Number.NaN,
    left: 0,
    right: width,
    top: 0,
    bottom: height,
  };
  return marksOf({ ...series, data }, at);
}
