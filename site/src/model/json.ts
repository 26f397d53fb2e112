import type { Scenario } from "../ruin.ts";

export type Json = null | boolean | number | string | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json | undefined };

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The page edits a scenario as plain JSON, and leaves checking it to the engine. */
export const asScenario = (draft: JsonObject): Scenario => draft as unknown as Scenario;

export const joinPath = (parent: string, key: string | number): string => (parent ? `${parent}.${key}` : String(key));

/** Reads the value at a field such as claims.of.0.rate. */
export function valueAt(root: Json | undefined, path: string): Json | undefined {
  return path.split(".").reduce((value, key) => (value as JsonObject | undefined)?.[key], root);
}

/** Returns a copy with the field set, or removed if the value is undefined. */
export function withValue<T extends Json>(root: T, path: string, value: Json | undefined): T {
  if (!path) return value as T;
  const [key = "", ...rest] = path.split(".");
  const copy = (Array.isArray(root) ? [...root] : { ...(root as JsonObject) }) as JsonObject;
  copy[key] = withValue(copy[key] ?? null, rest.join("."), value);
  if (copy[key] === undefined) delete copy[key];
  return copy as T;
}

export function capitalsOf(scenario: JsonObject): number[] {
  return [scenario.capital].flat() as number[];
}

export const isEndless = (scenario: JsonObject): boolean => typeof scenario.horizon !== "number";

export const timeUnit = (scenario: JsonObject): string => (scenario.model === "discrete" ? "period" : "year");

export const treatiesOf = (scenario: JsonObject): JsonObject[] => [scenario.reinsurance ?? []].flat() as JsonObject[];

/** The paths of the engine's options begin with this key. */
export const OPTIONS = "options";
