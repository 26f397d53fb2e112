// A saved file is the scenario, with the rest of the document under one key that the engine passes over.
import { isObject, type JsonObject } from "../model/json.ts";
import { checkStored, type Stored } from "./stored.ts";

export function toSaved({ scenario, options = {}, ...rest }: Stored): JsonObject {
  const page: JsonObject = JSON.parse(JSON.stringify({ ...(Object.keys(options).length > 0 && { options }), ...rest }));
  return Object.keys(page).length > 0 ? { ...scenario, page } : scenario;
}

export function fromSaved(saved: unknown): Stored {
  if (!isObject(saved) || !isObject(saved.page)) return checkStored({ scenario: saved });
  const { page, ...scenario } = saved;
  return checkStored({ ...page, scenario });
}
