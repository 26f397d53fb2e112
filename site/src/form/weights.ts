import type { Json } from "../model/json.ts";

const DIGITS = 6;

/** The weights of a mixture whose parts have changed. Those that stay keep their proportions, and a new one gets an equal share. */
export function reweighted(parts: Json[], weights: Json[], next: Json[]): number[] {
  const kept = next.map((part) =>
    parts.includes(part) ? Math.max(0, Number(weights[parts.indexOf(part)]) || 0) : undefined,
  );
  const total = kept.reduce((sum: number, weight = 0) => sum + weight, 0);
  const staying = kept.filter((weight) => weight !== undefined).length / next.length;
  const shares = kept.map((weight) =>
    weight === undefined || total === 0 ? 1 / next.length : (staying * weight) / total,
  );
  const rounded = shares.map((share) => Number(share.toPrecision(DIGITS)));
  const excess = rounded.reduce((sum, share) => sum + share, -1);
  const largest = rounded.indexOf(Math.max(...rounded));
  return rounded.with(largest, Number(((rounded[largest] as number) - excess).toPrecision(2 * DIGITS)));
}
