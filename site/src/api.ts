import { blamedInputs, failure } from "./engine/failure.ts";
import { readClaims } from "./reader/client.ts";
import type { Options, Ruin } from "./ruin.ts";
import { pool } from "./runtime.ts";

/** JSON.stringify would turn NaN into null, and the message would then call the field empty. */
export function encode(value: unknown): string {
  return JSON.stringify(value ?? null, (_, item: unknown) => {
    if (ArrayBuffer.isView(item)) return Array.from(item as Float64Array);
    return typeof item === "number" && !Number.isFinite(item) ? String(item) : item;
  });
}

/** Makes a call of the engine. The input may be JSON already. */
export async function call<T>(name: string, input: unknown, options?: Options<T> | null): Promise<T> {
  if (typeof (options ?? {}) !== "object") throw failure("invalid", "The options must be an object.");
  const { signal, onProgress, ...rest } = options ?? {};
  if (onProgress && typeof onProgress !== "function") throw failure("invalid", "must be a function.", "onProgress");
  if (signal && !(signal instanceof AbortSignal)) throw failure("invalid", "must be an AbortSignal.", "signal");
  let body: string;
  try {
    body = `${encode(rest)}\n${typeof input === "string" ? input : encode(input)}`;
  } catch (error) {
    throw failure("invalid", `The input cannot be written as JSON: ${(error as Error).message}`);
  }
  const answer = await pool.call(name, body, signal, onProgress && ((text) => onProgress(JSON.parse(text))));
  const { value, error } = JSON.parse(answer);
  if (!error) return value;
  const refusal: Error = Object.assign(new Error(error.message), error);
  blamedInputs.set(refusal, input);
  throw refusal;
}

const named =
  <T>(name: string) =>
  (input: unknown, options?: Options<never>): Promise<T> =>
    call(name, input, options as Options<T>);

export const api: Ruin = {
  run: named("run"),
  asymptote: named("asymptote"),
  solve: named("solve"),
  retention: named("retention"),
  ruins: named("ruins"),
  adjustment: named("adjustment"),
  totals: named("totals"),
  causes: named("causes"),
  fit: (claims, options) => named<never>("fit")({ claims }, options),
  bootstrap: named("bootstrap"),
  readClaims,
};
