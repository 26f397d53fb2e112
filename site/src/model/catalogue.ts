import catalogue from "built:catalogue";
import { isObject, type Json, type JsonObject, joinPath, OPTIONS, valueAt } from "./json.ts";

// The engine exports what a scenario can hold, and the build typesets its formulas.

export interface Param {
  key: string;
  label: string;
  help?: string;
  kind: "number" | "numbers" | "matrix" | "horizon" | "choice" | "nested" | "several";
  range: { min: number; max: number; openMin?: boolean; openMax?: boolean; whole?: boolean };
  table?: string;
  choices?: string[];
  example: Json;
  optional?: boolean;
  /** What an optional field says while it is empty, if not "none". */
  empty?: string;
  advanced?: boolean;
  /** Names the sibling that this one stands in for. */
  instead?: string;
  /** A list of such objects may stand in for a nested one. */
  listable?: boolean;
}

export interface Entry {
  name: string;
  title: string;
  help?: string;
  mathml?: string;
  params: Param[];
  /** The sets of keys of which one is to be given. */
  ways?: string[][];
}

export interface Table {
  key: string;
  entries: Entry[];
  common: Param[];
}

export interface Catalogue {
  release: string;
  tables: Record<string, Table>;
  options: Param[];
  /** Those of every call, by their keys. */
  optionLabels: Record<string, string>;
  /** By formula id: the MathML of its theorem's model and of what it claims, and the meaning of the letters. */
  formulas: Record<string, { model: string; claim: string; symbols: string }>;
}

export interface LawFacts {
  moments: { mean?: number; sd?: number; index?: number };
  /** The keys of every way to state it. */
  equivalents?: Record<string, number>;
  heavy: boolean;
  classes: string[];
  /** Pairs of a value and its tail probability, its density, or the probability of its atom. */
  curve: [number, number][];
  density: [number, number][];
  atoms: [number, number][];
}

export interface Description {
  /** That which a run is likely to use. */
  method: string;
  /** About the horizon by which most ruins have come, or 0. */
  roughTime: number;
  laws: Record<string, LawFacts>;
  treaties: { price?: number; loading?: number }[];
  copulas: Record<string, { tau: number; lowerTail: number; upperTail: number }>;
  /** By field and by entry, what has the same mean as the present process. */
  alike: Record<string, Record<string, JsonObject>>;
  money: { premium?: number; expectedClaims?: number; loading?: number; reinsuranceCost?: number; netLoading?: number };
}

export { catalogue };

export const tableNamed = (name = "model"): Table => catalogue.tables[name] as Table;

export const entryOf = (table: Table, object: JsonObject): Entry | undefined =>
  table.entries.find((entry) => entry.name === object[table.key]);

export const lawTitle = (law: string): string => entryOf(tableNamed("law"), { law })?.title ?? law;

/** The way in which an object gives its entry: the first that holds most of its keys. */
export function wayOf(entry: Entry | undefined, object: JsonObject): string[] | undefined {
  const given = (keys: string[]): number => keys.filter((key) => object[key] !== undefined).length;
  return entry?.ways?.toSorted((a, b) => given(b) - given(a))[0];
}

export function paramsOf(table: Table, object: JsonObject): Param[] {
  const entry = entryOf(table, object);
  const way = wayOf(entry, object);
  // A key of another way stays in sight, since the engine will object to it.
  const own = entry?.params.filter(({ key }) => !way || way.includes(key) || object[key] !== undefined);
  return [...(own ?? []), ...table.common].filter((param) => param.key !== "version");
}

/** The same object in another way, with the values that are known to state the same thing. */
export function restated(
  entry: Entry,
  object: JsonObject,
  way: string[],
  known: Record<string, number> = {},
): JsonObject {
  const fresh = Object.fromEntries(
    Object.entries(object).filter(([key]) => !entry.params.some((own) => own.key === key)),
  );
  for (const { key, example } of entry.params.filter(({ key }) => way.includes(key)))
    fresh[key] = object[key] ?? carried(known[key]) ?? example;
  return fresh;
}

/** A computed value as an input, without the noise of its last digits. */
export const carried = (value: number | undefined): number | undefined => value && Number(value.toPrecision(12));

/** The digits of a value that only has to keep a mean: few enough to read, and enough for weights to add up to 1. */
const KEPT_DIGITS = 7;

export const roundedJson = (object: object, exactKeys: string[] = []): JsonObject =>
  JSON.parse(
    JSON.stringify(object, (key, item) =>
      typeof item === "number" && !exactKeys.includes(key) ? Number(item.toPrecision(KEPT_DIGITS)) : item,
    ),
  );

/** A new object for an entry, which keeps what the old one had in common with it. */
export function exampleOf(table: Table, name: string, old: JsonObject): JsonObject {
  const fresh: JsonObject = { [table.key]: name };
  for (const param of paramsOf(table, fresh)) {
    const kept = table.common.includes(param) ? old[param.key] : undefined;
    if (kept !== undefined) fresh[param.key] = kept;
    else if (param.instead ? fresh[param.instead] === undefined : !param.optional) fresh[param.key] = param.example;
  }
  return table.key === "model" ? { version: 1, ...fresh } : fresh;
}

export interface NumberField {
  path: string;
  label: string;
  value: number;
  param: Param;
}

/** Every single number in a scenario. */
export function numberFields(object: JsonObject, table = tableNamed(), path = "", group = ""): NumberField[] {
  return paramsOf(table, object).flatMap((param) => {
    const value = object[param.key] ?? (param.key === "interest" ? 0 : undefined);
    const field = joinPath(path, param.key);
    const label = group ? `${group}: ${param.label}` : param.label;
    if ((param.kind === "several" || param.listable) && Array.isArray(value)) {
      return value.flatMap((part, i) =>
        numberFields(part as JsonObject, tableNamed(param.table), joinPath(field, i), `${label} ${i + 1}`),
      );
    }
    if (isObject(value)) return numberFields(value, tableNamed(param.table), field, label);
    return typeof value === "number" && param.kind !== "numbers" ? [{ path: field, label, value, param }] : [];
  });
}

/** Whether a path stands for something that this scenario has, or may be given. */
export function isField(scenario: JsonObject, path: string): boolean {
  let params = paramsOf(tableNamed(), scenario);
  const keys = path.split(".");
  if (keys[0] === OPTIONS) return true;
  return keys.every((key, i) => {
    const value = valueAt(scenario, keys.slice(0, i + 1).join("."));
    const param = params.find((each) => each.key === key) ?? (/^\d+$/.test(key) ? params[0] : undefined);
    const table = param?.table ? tableNamed(param.table) : undefined;
    params = param && Array.isArray(value) ? [param] : table && isObject(value) ? paramsOf(table, value) : [];
    return param !== undefined || value !== undefined;
  });
}

/** The size of a typical claim, which sets the scale where a capital does not. */
export function typicalOf({ laws }: Description): number {
  return Math.abs((laws.claims ?? laws.equilibrium ?? laws.loss)?.moments.mean ?? 0) || 1;
}

/** The catalogue's amounts suit claims with a mean of 1. */
export function forClaimsOf(description: Description | undefined, treaty: Json): Json {
  if (!description || !isObject(treaty) || treaty.type !== "excess-of-loss") return treaty;
  return { ...treaty, retention: Number((Number(treaty.retention) * typicalOf(description)).toPrecision(2)) };
}

export const NO_DISCOUNTING: JsonObject = { law: "discrete", values: [1], probs: [1] };

export const isUndiscounted = (discount: Json | undefined): boolean =>
  isObject(discount) &&
  Object.keys(discount).length === 3 &&
  String(discount.values) === "1" &&
  discount.law === "discrete";
