import type { Param } from "../model/catalogue.ts";
import type { Json } from "../model/json.ts";
import { rangeAround } from "../model/ranges.ts";

/** Maps a slider's places, 0 to 100, to values. */
export interface Slider {
  valueAt(place: number): number;
  placeOf(value: number): number;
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
