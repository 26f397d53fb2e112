import { nice, range, ticks as roundTicks } from "d3-array";
import { short, superscript } from "../model/format.ts";
import type { Axis } from "./series.ts";

export interface Scale {
  ticks: { value: number; label: string }[];
  /** From 0 at the low end to 1 at the high. */
  share(value: number): number;
  valueAt(share: number): number;
  /** The least and the largest value that it had to cover. */
  covered: number[];
}

const LEAST_TICKS = 3;
/** The share of a logarithmic axis that is left free at each end. */
const LOG_MARGIN = 0.03;

export const placeable = (value: number | null | undefined, axis: Axis): value is number =>
  typeof value === "number" && Number.isFinite(value) && (!axis.log || value > 0);

function evenTicks(low: number, high: number, room: number): number[] {
  for (let wanted = room; wanted < room + 10; wanted++) {
    const found = roundTicks(low, high, wanted);
    if (found.length >= LEAST_TICKS) return found;
  }
  return [low, high];
}

/** Powers of ten, or where those are too few, the roundest values between them. */
function logTicks(low: number, high: number, room: number): number[] {
  const powers = range(Math.floor(Math.log10(low)), Math.ceil(Math.log10(high)) + 1);
  const within = (steps: number[], stride = 1): number[] =>
    powers
      .filter((power) => power % stride === 0)
      .flatMap((power) => steps.map((step) => Number(`${step}e${power}`)))
      .filter((tick) => tick >= low && tick <= high);
  const fromFinest = [within([1, 2, 5]), within([1, 3]), ...[1, 2, 3, 5, 10, 20, 50, 100].map((n) => within([1], n))];
  const enough = fromFinest.filter((ticks) => ticks.length >= LEAST_TICKS);
  return enough.find((ticks) => ticks.length <= room + 2) ?? enough.at(-1) ?? evenTicks(low, high, room);
}

/** Powers of ten are written as such, if every tick is one and some would be long. */
function labelsOf(values: number[], log: boolean): string[] {
  const powers = values.map((value) => Math.round(Math.log10(value)));
  const asPowers =
    log &&
    powers.every((power, i) => Number(`1e${power}`) === values[i]) &&
    powers.some((power) => power < -3 || power > 4);
  return values.map((value, i) => (asPowers && value !== 1 ? `10${superscript(powers[i] ?? 0)}` : short(value, 12)));
}

/** Covers the values, with about as many ticks as there is room for. */
export function scaleFor(axis: Axis, values: number[], room: number): Scale {
  const all = [...values, ...(axis.covers ?? []).filter((value) => placeable(value, axis))];
  let low = all.reduce((a, b) => Math.min(a, b), Infinity);
  let high = all.reduce((a, b) => Math.max(a, b), -Infinity);
  const covered = [low, high];
  if (low > high) [low, high] = [0.1, 1];
  if (high - low <= 1e-9 * Math.abs(high))
    [low, high] = axis.log ? [low / 10, high] : [Math.min(0, low), Math.max(0, high * 1.1) || 1];
  if (axis.whole && !axis.log) high = Math.max(high, low + LEAST_TICKS - 1);
  const warp = axis.log ? Math.log : (value: number): number => value;
  const margin = Math.exp(LOG_MARGIN * (warp(high) - warp(low)));
  [low, high] = axis.log ? [Math.max(low / margin, Number.MIN_VALUE), high * margin] : nice(low, high, 2 * room);
  const { min, max } = axis;
  [low, high] = [min ?? low, max ?? high];
  // An end that the reader has set may lie past all the data.
  if (low >= high && min !== undefined) high = axis.log ? 10 * low : low + (Math.abs(low) || 1);
  else if (low >= high) low = axis.log ? high / 10 : high - (Math.abs(high) || 1);
  const ticks = (axis.log ? logTicks : evenTicks)(low, high, room).filter(
    (value) => !axis.whole || Number.isInteger(value),
  );
  const labels = labelsOf(ticks, Boolean(axis.log));
  return {
    ticks: ticks.map((value, i) => ({ value, label: labels[i] as string })),
    share: (value) => (warp(value) - warp(low)) / (warp(high) - warp(low)),
    valueAt: (share) => (axis.log ? low * (high / low) ** share : low + share * (high - low)),
    covered,
  };
}
