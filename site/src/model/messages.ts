// An error as the page shows it: with its field's label in place of the key.

import { blamedInputs } from "../engine/failure.ts";
import type { RuinError } from "../ruin.ts";
import { catalogue, entryOf, type Param, tableNamed } from "./catalogue.ts";
import { short } from "./format.ts";
import { isObject, type Json, valueAt } from "./json.ts";

/** A key such as rate has another label in each entry, so the object's own comes first. */
function paramNamed(tableName: string | undefined, key: string, object?: Json): Param | undefined {
  const table = tableNamed(tableName);
  const own = isObject(object) ? entryOf(table, object)?.params : undefined;
  return [...(own ?? []), ...table.common, ...table.entries.flatMap(({ params }) => params)].find(
    (param) => param.key === key,
  );
}

/** Such as "Claim sizes › Mean" for claims.mean. */
function labelOf(field: string, scenario?: Json): string {
  const labels: string[] = [];
  let param: Param | undefined;
  let object = scenario;
  for (const key of field.split(".")) {
    const isPlace = /^\d+$/.test(key);
    if (!isPlace) param = param && !param.table ? undefined : paramNamed(param?.table, key, object);
    object = valueAt(object, key);
    labels.push(isPlace ? `${labels.pop()} ${Number(key) + 1}` : (param?.label ?? key));
  }
  return (
    (Object.hasOwn(catalogue.optionLabels, field) && !param ? catalogue.optionLabels[field] : undefined) ??
    labels.join(" › ")
  );
}

/** The message without the key that the engine puts before it. */
export function detailOf({ message, field }: Partial<RuinError> & Error): string {
  const text = field ? message.slice(`${field}: `.length) : message;
  return (
    text.charAt(0).toUpperCase() +
    text.slice(1).replace(/\b\d(\.\d+)?e[+-]\d+\b/g, (number) => short(Number(number), 6))
  );
}

export function inWords(error: Partial<RuinError> & Error): string {
  return error.field ? `${labelOf(error.field, blamedInputs.get(error) as Json)}: ${detailOf(error)}` : error.message;
}
