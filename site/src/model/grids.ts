// Where charts sample their curves.

/** Round values from low to high, even or geometric. */
export function span(low: number, high: number, points: number, geometric: boolean): number[] {
  const values = Array.from({ length: points }, (_, i) => {
    const share = i / (points - 1);
    return Number((geometric ? low * (high / low) ** share : low + (high - low) * share).toPrecision(4));
  });
  return [...new Set(values)];
}

export interface Grid {
  capitals: number[];
  log: boolean;
}

/** Covers the capitals, and reaches the given factor beyond the largest. */
export function capitalGrid(capitals: number[], typical: number, reach = 1): Grid {
  const [least, most] = [Math.min(...capitals), Math.max(...capitals) || 10 * typical];
  const low = least || most / 100;
  const log = reach > 4 || (least > 0 && most >= 8 * least);
  if (log) return { capitals: span(low / 2, Math.min(1.5 * most * reach, 1e100), reach > 4 ? 25 : 15, true), log };
  return { capitals: span(0, Math.min(most * reach * (capitals.length > 1 ? 1.1 : 2), 1e100), 21, false), log };
}
