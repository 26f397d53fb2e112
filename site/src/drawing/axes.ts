// What the reader has chosen for the axes of a chart. The settings hold it under "axes", by the chart's id.
import { isObject, type JsonObject } from "../model/json.ts";
import type { Axis, ChartSpec } from "./series.ts";

export type AxisChoice = Pick<Axis, "log" | "min" | "max">;
export type Side = "x" | "y";

export const axisKey = (id: string, side: Side): string => `${id}.${side}`;

/** As it was typed, whether or not that can be drawn. */
export function typedAxis({ axes }: JsonObject, id: string, side: Side): AxisChoice {
  const stored = isObject(axes) ? axes[axisKey(id, side)] : undefined;
  const { log, min, max } = isObject(stored) ? stored : ({} as JsonObject);
  return {
    ...(typeof log === "boolean" && { log }),
    ...(typeof min === "number" && { min }),
    ...(typeof max === "number" && { max }),
  };
}

const LARGEST_END = 1e100;

export function problemWithRange({ log, min, max }: AxisChoice): string | undefined {
  if (log && [min, max].some((end) => end !== undefined && end <= 0))
    return "A logarithmic axis has only positive values.";
  if ([min, max].some((end = 0) => Math.abs(end) > LARGEST_END)) return "An axis ends at 10¹⁰⁰ at most.";
  return (min ?? -Infinity) < (max ?? Infinity) ? undefined : "The axis must end above its start.";
}

/** The axis with the reader's choice. A range that cannot be drawn is left out. */
export function chosenAxis<T extends AxisChoice>(axis: T, settings: JsonObject, id: string, side: Side): T {
  const chosen = { ...axis, ...typedAxis(settings, id, side) };
  return problemWithRange(chosen) ? { ...axis, log: chosen.log } : chosen;
}

export const withChosenAxes = (spec: ChartSpec, settings: JsonObject): ChartSpec => ({
  ...spec,
  x: chosenAxis(spec.x, settings, spec.id, "x"),
  y: chosenAxis(spec.y, settings, spec.id, "y"),
});
