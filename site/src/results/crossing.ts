import type { Datum } from "../drawing/series.ts";
import { short } from "../model/format.ts";

export const TOLERANCE = 0.1;
/** Ends that differ by a smaller factor than this count as one capital. */
const SAME_CAPITAL = 1.1;

/** The capital from which a distance stays within the tolerance. Between two points it is taken to fall like a power. */
function lastCrossing(capitals: number[], distances: number[]): number {
  const i = distances.findLastIndex((distance) => Math.abs(distance) > TOLERANCE);
  if (i < 0 || i === capitals.length - 1) return i < 0 ? 0 : Infinity;
  const [from, to, outside, inside] = [...capitals.slice(i, i + 2), ...distances.slice(i, i + 2)] as [
    number,
    number,
    number,
    number,
  ];
  if (from > 0 && outside * inside > 0)
    return from * (to / from) ** (Math.log(TOLERANCE / Math.abs(outside)) / Math.log(inside / outside));
  return from + ((to - from) * (Math.sign(outside) * TOLERANCE - outside)) / (inside - outside);
}

/** Says from which capital a formula stays within 10%. The data are its ratios, with their intervals. */
export function withinTenPercent(name: string, data: Datum[]): string {
  const known = data.filter(({ y }) => y && Number.isFinite(y));
  const capitals = known.map(({ x }) => x);
  const [first, last] = [capitals[0], capitals.at(-1)].map((capital) => short(capital ?? 0, 2));
  const [crossing, ...ends] = (["y", "low", "high"] as const).map((key) =>
    lastCrossing(
      capitals,
      known.map((datum) => (datum[key] as number) - 1),
    ),
  ) as [number, number, number];
  const [earliest, latest] = [Math.min(crossing, ...ends), Math.max(crossing, ...ends)];
  if (known.length === 0) return `${name} cannot be compared at these capitals.`;
  if (crossing === Infinity) return `${name} is not within 10% at the largest capital tried, ${last}.`;
  if (crossing === 0) return `${name} is within 10% at every capital tried, from ${first} to ${last}.`;
  const range = latest === Infinity ? `${short(earliest, 2)} or more` : `${short(earliest, 2)} to ${short(latest, 2)}`;
  const blur = latest > SAME_CAPITAL * earliest ? ` (${range}, given the error of the computed probability)` : "";
  return `${name} is within 10% from a capital of about ${short(crossing, 2)}${blur}, as far as was tried.`;
}
