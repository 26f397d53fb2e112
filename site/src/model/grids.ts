// Where charts sample their curves.

/** Round values from low to high, even or geometric. */
export function span(low: number, high: number, points: number, geometric: boolean): number[] {
  const digits = Math.min(15, 4 + Math.max(0, Math.ceil(Math.log10(Math.abs(high / (high - low)) || 1))));
  const values = Array.from({ length: points }, (_, i) => {
    const share = i / (points - 1);
    return Number((geometric ? low * (high / low) ** share : low + (high - low) * share).toPrecision(digits));
  });
  return [...new Set(values)];
}

const ROUND_VALUES = [1, 1.5, 2, 3, 4, 6, 8];

/** The largest round value up to one that is positive. A chart that ends there stays put under a small change. */
export function roundedDown(value: number): number {
  const [mantissa, power] = value.toExponential(12).split("e");
  return Number(`${ROUND_VALUES.findLast((round) => round <= Number(mantissa))}e${power}`);
}

export interface Grid {
  capitals: number[];
  log: boolean;
}

/** What the reader asks of an axis. */
interface Wanted {
  log?: boolean;
  min?: number;
  max?: number;
}

const LARGEST_CAPITAL = 1e100;
/** A logarithmic axis that would start at 0 starts at this share of its end. */
const LEAST_SHARE = 1 / 200;

/** From the reader's start or the usual one, which gives way where the two would not rise. */
export function rangeOf(usual: [low: number, high: number], { log, min, max }: Wanted): [number, number] {
  const least = min !== undefined && min >= 0 ? min : undefined;
  const high = max !== undefined && max > 0 ? max : Math.max(usual[1], 2 * (least ?? 0));
  const low = least ?? (usual[0] < high ? usual[0] : 0);
  return [log && low === 0 ? high * LEAST_SHARE : low, high];
}

/** Covers the capitals, and reaches the given factor beyond the largest. */
export function capitalGrid(capitals: number[], typical: number, wanted: Wanted = {}, reach = 1): Grid {
  const [least, most] = [Math.min(...capitals), Math.max(...capitals) || 10 * typical];
  const log = wanted.log ?? (reach > 4 || (least > 0 && most >= 8 * least));
  const end = Math.min(roundedDown(most * reach * (capitals.length > 1 && !log ? 1.5 : 2)), LARGEST_CAPITAL);
  const start = log && least > 0 ? roundedDown(least / (most < 8 * least && reach < 4 ? 10 : 2)) : 0;
  const [low, high] = rangeOf([start, end], { ...wanted, log });
  return { capitals: span(low, Math.min(high, LARGEST_CAPITAL), log && reach > 4 ? 25 : 21, log), log };
}
