// What a scenario lacks and could have: the content of the menu "Add to the model".
import { html, type TemplateResult } from "lit";
import { type Param, paramsOf, tableNamed } from "../model/catalogue.ts";
import { isObject, type JsonObject, joinPath } from "../model/json.ts";
import { textOf } from "../ui/part.ts";

export interface Addition {
  path: string;
  param: Param;
  /** The label of the part that it belongs to, unless that is the whole model. */
  group: string;
}

/** It is out of sight until it is added. */
export const isAddition = ({ advanced, optional, kind }: Param): boolean =>
  Boolean(advanced || (optional && kind === "nested"));

/** The model's own come first, and then those of each part. */
export function additionsTo(object: JsonObject, tableName?: string, path = "", group = ""): Addition[] {
  const params = paramsOf(tableNamed(tableName), object);
  const own = params
    .filter((param) => isAddition(param) && object[param.key] === undefined && param.choices?.length !== 1)
    .map((param) => ({ path: joinPath(path, param.key), param, group }));
  const ofParts = params.flatMap(({ key, table, label }) => {
    const [value, named] = [object[key], group ? `${group} › ${label}` : label];
    if (!table) return [];
    if (!Array.isArray(value)) return isObject(value) ? additionsTo(value, table, joinPath(path, key), named) : [];
    return value.flatMap((part, i) =>
      isObject(part) ? additionsTo(part, table, `${joinPath(path, key)}.${i}`, `${named} ${i + 1}`) : [],
    );
  });
  return [...own, ...ofParts];
}

export function addMenu(all: Addition[], choose: (addition: Addition) => void): TemplateResult {
  const add = (event: Event): void => {
    const chosen = all.find(({ path }) => path === textOf(event));
    (event.target as HTMLSelectElement).value = "";
    if (chosen) choose(chosen);
  };
  const options = (group: string): TemplateResult[] =>
    all
      .filter((each) => each.group === group)
      .map(({ path, param }) => html`<option value=${path}>${param.label}</option>`);
  const groups = [...new Set(all.map(({ group }) => group))];
  return html`<select class="add" aria-label="Add to the model" @change=${add}><option value="">Add to the model…</option>
      ${groups.map((group) => (group ? html`<optgroup label=${group}>${options(group)}</optgroup>` : options(group)))}</select>`;
}
