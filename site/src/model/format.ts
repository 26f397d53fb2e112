import type { Point } from "../ruin.ts";

const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const GROUP = "\u202f";

export function superscript(exponent: number): string {
  return [...String(exponent)].map((digit) => (digit === "-" ? "⁻" : RAISED[Number(digit)])).join("");
}

/** Exactly so many significant digits, as 3.48 × 10⁻⁷ where plain digits would be long. */
export function significant(value: number, digits: number): string {
  if (value === 0) return "0";
  const [mantissa = "", power] = value.toExponential(digits - 1).split("e");
  const exponent = Number(power);
  if (exponent < -3 || exponent > 8) return `${mantissa.replace("-", "−")}\u00a0×\u00a010${superscript(exponent)}`;
  const [whole = "", fraction] = Number(value.toPrecision(digits))
    .toFixed(Math.max(0, digits - 1 - exponent))
    .split(".");
  const spaced = exponent > 3 ? whole.replace(/\B(?=(\d{3})+$)/g, GROUP) : whole;
  return spaced.replace("-", "−") + (fraction ? `.${fraction}` : "");
}

/** At most so many digits, without trailing zeros. */
export function short(value: number, digits = 4): string {
  const kept = value.toExponential(digits - 1).replace(/\.?0*e.*/, "");
  return significant(value, Math.max(1, kept.replace(/\D/g, "").length));
}

/** A number of no more digits than this was typed, and not computed. */
const MOST_TYPED_DIGITS = 10;

/** An input with every digit that was typed. One that was computed gets the given digits. */
export function quoted(value: number, digits = 6): string {
  const withoutNoise = Number(value.toPrecision(14));
  return short(value, Number(value.toPrecision(MOST_TYPED_DIGITS)) === withoutNoise ? MOST_TYPED_DIGITS : digits);
}

/** The digits that an uncertainty supports: the last one is uncertain by a few units at most. */
export function supportedDigits(value: number, halfWidth: number, most: number): number {
  if (halfWidth === 0 || value === 0) return most;
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.round(Math.log10(halfWidth)) + 1;
  return Math.min(Math.max(digits, 1), most);
}

/** A figure with the digits that its error supports. */
export const supported = (value: number, error: number, most = 6): string =>
  short(value, supportedDigits(value, error, most));

export const digitsOf = (point: Point, most = 6): number =>
  supportedDigits(point.probability, (point.upper - point.lower) / 2, most);

export function probability(point: Point, most = 6): string {
  if (point.error === 0) return String(point.probability);
  if (point.probability === 0) return point.upper < 1 ? `below ${short(point.upper, 2)}` : "not known";
  // Only certain ruin may read as 1.
  const text = significant(point.probability, digitsOf(point, most));
  return Number(text) === 1 ? `about ${text}` : text;
}

export function odds(chance: number, digits: number): string {
  if (chance <= 0 || chance >= 0.995) return "";
  if (chance > 0.1) return `about ${short(100 * chance, Math.min(digits, 2))}%`;
  const times = Number((1 / chance).toPrecision(Math.min(digits, 2)));
  const word = ["million", "billion", "trillion"][Math.floor(Math.log10(times) / 3) - 2];
  return `about 1 in ${word ? `${short(times / 1000 ** Math.floor(Math.log10(times) / 3))} ${word}` : short(times)}`;
}

export const percent = (share: number): string => `${short(100 * share, 3)}%`;

export const quotedPercent = (share: number): string => `${quoted(100 * share, 3)}%`;

export const count = (n: number): string => String(n).replace(/\B(?=(\d{3})+$)/g, n > 9999 ? GROUP : "");

export const plural = (n: number, noun: string): string => `${quoted(n)} ${noun}${n === 1 ? "" : "s"}`;
