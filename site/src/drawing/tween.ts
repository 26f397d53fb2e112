import type { Axis, ChartSpec, Datum } from "./series.ts";

type Value = number | null | undefined;

/** Whether one chart can glide into the other, point by point. */
export const matches = (from: ChartSpec, to: ChartSpec): boolean =>
  from.x.label === to.x.label &&
  from.x.log === to.x.log &&
  from.y.log === to.y.log &&
  from.series.length === to.series.length &&
  from.series.every(
    ({ kind, data }, i) => kind === to.series[i]?.kind && kind !== "path" && data.length === to.series[i]?.data.length,
  );

/** The chart that lies a share of the way between two that match. */
export function between(from: ChartSpec, to: ChartSpec, share: number): ChartSpec {
  const along = <T extends Value>(axis: Axis, a: Value, b: T): T | number => {
    if (typeof a !== "number" || typeof b !== "number") return b;
    return axis.log && a > 0 && b > 0 ? a * (b / a) ** share : a + (b - a) * share;
  };
  const datum = (a: Datum | undefined, b: Datum): Datum => ({
    x: along(to.x, a?.x, b.x),
    y: along(to.y, a?.y, b.y),
    low: along(to.y, a?.low, b.low),
    high: along(to.y, a?.high, b.high),
  });
  // What the axis no longer has to cover closes in on the data.
  const inside = to.series[0]?.data.find(({ y }) => y)?.y ?? 1;
  const covers = to.y.covers ?? from.y.covers?.map((value) => along(to.y, value, inside));
  const series = to.series.map((each, i) => ({
    ...each,
    data: each.data.map((b, k) => datum(from.series[i]?.data[k], b)),
  }));
  return { ...to, y: { ...to.y, covers }, series };
}
