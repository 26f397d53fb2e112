import type { RuinError } from "../ruin.ts";

export function failure(code: RuinError["code"], message: string, field?: string): RuinError {
  return Object.assign(new Error(field ? `${field}: ${message}` : message), { code }, field ? { field } : {});
}

/** The input that each of the engine's errors is about, by which its field can be named. */
export const blamedInputs = new WeakMap<Error, unknown>();
