import type { Param } from "./catalogue.ts";

export interface Sweep {
  low: number;
  high: number;
  geometric: boolean;
}

/** The range worth exploring around a value. */
export function rangeAround({ key, range }: Param, value: number): Sweep {
  const within = (low: number, high: number): Sweep => {
    const inset = (Math.min(high, range.max) - Math.max(low, range.min)) / 100;
    return {
      low: Math.max(low, range.min + (range.openMin ? inset : 0)),
      high: Math.min(high, range.max - (range.openMax ? inset : 0)),
      geometric: false,
    };
  };
  if (range.max - range.min <= 2) return within(range.min, range.max);
  if (key === "interest") return within(0, Math.max(0.2, 2 * value));
  if (key === "loading") return within(Math.min(0, value), Math.max(1, 2 * value));
  if (range.min < 0) return within(value - Math.max(Math.abs(value), 4), value + Math.max(Math.abs(value), 4));
  if (value === 0) return within(0, 10);
  const factor = key.includes("shape") || key === "sdlog" ? 3 : 10;
  return { low: Math.max(value / factor, range.min), high: Math.min(value * factor, range.max), geometric: true };
}
