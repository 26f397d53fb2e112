import type { Param } from "../model/catalogue.ts";
import type { Json } from "../model/json.ts";

/** Maps a slider's places, 0 to 100, to values. */
export interface Slider {
  valueAt(place: number): number;
  placeOf(value: number): number;
}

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

export function sliderFor(param: Param, given: Json | undefined): Slider | undefined {
  const single =
    Array.isArray(given) && given.length === 1 ? given[0] : (given ?? (param.key === "interest" ? 0 : undefined));
  if (typeof single !== "number" || (param.kind === "numbers" && param.key !== "capital")) return undefined;
  const { low, high, geometric } = rangeAround(param, single);
  if (!(low < high)) return undefined;
  return {
    valueAt(place) {
      const value = geometric ? low * (high / low) ** (place / 100) : low + ((high - low) * place) / 100;
      return param.range.whole ? Math.round(value) : Number(Number(value.toFixed(geometric ? 100 : 10)).toPrecision(3));
    },
    placeOf: (value) =>
      100 * (geometric ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low)) || 0,
  };
}
