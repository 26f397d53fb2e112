import catalogue from "built:catalogue";
import { isObject, type Json, type JsonObject, joinPath } from "./json.ts";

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
  advanced?: boolean;
  /** Names the sibling that this one stands in for. */
  instead?: string;
}

export interface Entry {
  name: string;
  title: string;
  help?: string;
  mathml?: string;
  params: Param[];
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
  /** MathML by formula id. */
  formulas: Record<string, string>;
}

export interface Description {
  laws: Record<
    string,
    { moments: { mean?: number; index?: number }; heavy: boolean; classes: string[]; curve: [number, number][] }
  >;
  copulas: Record<string, { tau: number; lowerTail: number; upperTail: number }>;
  money: { premium?: number; expectedClaims?: number; loading?: number; reinsuranceCost?: number; netLoading?: number };
}

export { catalogue };

export const tableNamed = (name = "model"): Table => catalogue.tables[name] as Table;

export const entryOf = (table: Table, object: JsonObject): Entry | undefined =>
  table.entries.find((entry) => entry.name === object[table.key]);

export const lawTitle = (law: string): string => entryOf(tableNamed("law"), { law })?.title ?? law;

export function paramsOf(table: Table, object: JsonObject): Param[] {
  return [...(entryOf(table, object)?.params ?? []), ...table.common].filter((param) => param.key !== "version");
}

/** A new object for an entry, which keeps what the old one had in common with it. */
export function exampleOf(table: Table, name: string, old: JsonObject): JsonObject {
  const fresh: JsonObject = { [table.key]: name };
  for (const param of paramsOf(table, fresh)) {
    const kept = table.common.includes(param) ? old[param.key] : undefined;
    if (kept !== undefined) fresh[param.key] = kept;
    else if (!param.optional || param.instead) fresh[param.key] = param.example;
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
    if (param.kind === "several" && Array.isArray(value)) {
      return value.flatMap((part, i) =>
        numberFields(part as JsonObject, tableNamed(param.table), joinPath(field, i), `${label} ${i + 1}`),
      );
    }
    if (isObject(value)) return numberFields(value, tableNamed(param.table), field, label);
    return typeof value === "number" && param.kind !== "numbers" ? [{ path: field, label, value, param }] : [];
  });
}
