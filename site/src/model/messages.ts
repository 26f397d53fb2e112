// An error as the page shows it: with its field's label in place of the key.
import type { RuinError } from "../ruin.ts";
import { catalogue, type Param, tableNamed } from "./catalogue.ts";

function paramNamed(tableName: string | undefined, key: string): Param | undefined {
  const { entries, common } = tableNamed(tableName);
  const named = [...entries.flatMap(({ params }) => params), ...common].filter((param) => param.key === key);
  // A key such as rate is a number in one entry, and a distribution in another.
  return named.find(({ table }) => table) ?? named[0];
}

/** Such as "Claim sizes › Mean" for claims.mean. */
export function labelOf(field: string): string {
  const labels: string[] = [];
  let param: Param | undefined;
  for (const key of field.split(".")) {
    const isPlace = /^\d+$/.test(key);
    if (!isPlace) param = param && !param.table ? undefined : paramNamed(param?.table, key);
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
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function inWords(error: Partial<RuinError> & Error): string {
  return error.field ? `${labelOf(error.field)}: ${detailOf(error)}` : error.message;
}
