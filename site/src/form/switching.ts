import {
  carried,
  type Description,
  entryOf,
  exampleOf,
  forClaimsOf,
  roundedJson,
  type Table,
  wayOf,
} from "../model/catalogue.ts";
import type { JsonObject } from "../model/json.ts";

/** A run of switches between entries, with no edit in between. */
interface Tour {
  start: JsonObject;
  alike?: Record<string, JsonObject>;
  /** What the last switch gave, as JSON. */
  latest: string;
}

/** The entry with the mean that the old one had, stated in the same way as far as it can be. */
function alikeTo(old: JsonObject, table: Table, name: string, known?: JsonObject): JsonObject {
  const example = exampleOf(table, name, old);
  const entry = entryOf(table, example);
  if (!known || !entry) return example;
  const byMoments = wayOf(entryOf(table, old), old)?.every((key) => key === "mean" || key === "sd") ?? true;
  const way = entry.ways && (byMoments ? entry.ways.at(-1) : entry.ways[0]);
  const kept = Object.entries(example).filter(([key]) => !entry.params.some((param) => param.key === key));
  const own = Object.entries(roundedJson(known)).filter(([key]) => !way || way.includes(key));
  // What was typed stays to its last digit.
  const typed = own
    .filter(([key, value]) => byMoments && typeof old[key] === "number" && roundedJson(old)[key] === value)
    .map(([key]) => [key, old[key]]);
  return Object.fromEntries([...kept, ...own, ...typed]);
}

/** Another kind of treaty keeps the reinsurer's loading. A price was for the old cover, so it counts as the loading that it came to. */
function withLoadingOf(
  old: JsonObject,
  { price: _, ...treaty }: JsonObject,
  facts?: Description["treaties"][number],
): JsonObject {
  return { ...treaty, loading: old.loading ?? carried(facts?.loading) ?? treaty.loading ?? 0 };
}

/** Changes a law, a process or a model into another. Looking through the choices and coming back loses nothing. */
export class Switcher {
  #tours = new Map<string, Tour>();
  /** Where nothing has a mean to keep, each entry is as it was left. */
  #left = new Map<string, JsonObject>();

  /** Says so where the last switch of a law could not keep its deviation. */
  noteOn(object: JsonObject, path: string): string {
    const { start, latest } = this.#tours.get(path) ?? {};
    const changed = latest === JSON.stringify(object) && start?.sd && object.sd && start.sd !== object.sd;
    return changed
      ? `This distribution cannot have a standard deviation of ${start.sd} with that mean, so that was changed.`
      : "";
  }

  switched(
    object: JsonObject,
    table: Table,
    path: string,
    name: string,
    description?: Description,
    known?: Tour["alike"],
  ): JsonObject {
    const earlier = this.#tours.get(path);
    const { start, alike } = earlier?.latest === JSON.stringify(object) ? earlier : { start: object, alike: known };
    this.#left.set(`${path}:${object[table.key]}`, object);
    let next = start[table.key] === name ? start : undefined;
    next ??=
      (alike ? undefined : this.#left.get(`${path}:${name}`)) ??
      (forClaimsOf(description, alikeTo(start, table, name, alike?.[name])) as JsonObject);
    if (table.key === "type" && next !== start)
      next = withLoadingOf(object, next, description?.treaties[Number(path.split(".")[1] ?? 0)]);
    this.#tours.set(path, { start, alike, latest: JSON.stringify(next) });
    return next;
  }
}
