import type { JsonObject } from "../model/json.ts";
import type { Options, RuinError } from "../ruin.ts";

/** A calculation, which may report partial values. */
export type Work<T> = (signal: AbortSignal, report: (partial: T) => void) => Promise<T>;

/** A calculation, with all that its value depends on. */
export interface Question<T> {
  inputs: unknown;
  work: Work<T>;
}

/** A longer list, such as a file's claims, is known by its identity. */
const LONGEST_COMPARED = 2000;
const identities = new WeakMap<object, number>();
let lastIdentity = 0;

/** Equal inputs have equal keys. */
export function keyOf(inputs: unknown): string {
  return JSON.stringify(inputs, (_, item) => {
    if (!Array.isArray(item) || item.length <= LONGEST_COMPARED) return item;
    if (!identities.has(item)) identities.set(item, ++lastIdentity);
    return `list ${identities.get(item)}`;
  });
}

/** The options that a chart takes from the user's. It needs less accuracy than the answer. */
export function chartOptions({ seed, workers, maxSeconds }: JsonObject): JsonObject {
  return { seed, workers, relativeError: 0.04, maxSeconds };
}

/** An attempt gets this many times the seconds of the one before. The last suits a device 16 times as slow as usual. */
const LONGER = 4;
const MOST_ATTEMPTS = 3;

/** Tries again with more time while too little comes of it. It starts with the usual seconds, unless the user allows more. */
export async function patiently<T>(
  options: JsonObject,
  seconds: number,
  attempt: (options: Options) => Promise<T>,
  isEnough: (value: T) => boolean = () => true,
): Promise<T> {
  let maxSeconds = Math.max(seconds, Number(options.maxSeconds ?? 0));
  for (let attempts = 1; attempts < MOST_ATTEMPTS && maxSeconds <= seconds * LONGER; attempts++, maxSeconds *= LONGER) {
    try {
      const value = await attempt({ ...options, maxSeconds });
      if (isEnough(value)) return value;
    } catch (error) {
      if ((error as RuinError).field !== "maxSeconds") throw error;
    }
  }
  return attempt({ ...options, maxSeconds });
}
