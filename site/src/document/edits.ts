// How the user's actions change the document.
import { isField } from "../model/catalogue.ts";
import { type Json, type JsonObject, OPTIONS, withValue } from "../model/json.ts";
import type { Inputs, Stored } from "./stored.ts";

/** A new value for a field of the scenario or of the options. */
export interface Edit {
  path: string;
  value?: Json;
  /** It comes from a slider or a drag, so more are likely to follow at once. */
  sliding?: boolean;
}

/** The names of the fields outside the form begin so, which no path does. */
export const OUTSIDE_FORM = { view: "view:", fit: "fit:" };

/** What the form holds. */
export const typedInputs = (stored: Stored): Inputs => stored.draft ?? stored;

const orNothing = <T extends object>(record: T): T | undefined => (Object.keys(record).length > 0 ? record : undefined);

/** Forgets the unreadable text of the fields that match. */
export function withoutText({ unreadable = {} }: Stored, matches: (name: string) => boolean): Partial<Stored> {
  return { unreadable: orNothing(Object.fromEntries(Object.entries(unreadable).filter(([name]) => !matches(name)))) };
}

export const isUnreadable = ({ unreadable = {} }: Stored, matches: (name: string) => boolean): boolean =>
  Object.keys(unreadable).some(matches);

export const formIsUnreadable = (stored: Stored): boolean =>
  isUnreadable(stored, (name) => isField(typedInputs(stored).scenario, name));

export function edited(stored: Stored, { path, value }: Edit): Partial<Stored> {
  const { scenario, options } = typedInputs(stored);
  // Each draft has a scenario object of its own, by which its results are known.
  const draft = path.startsWith(`${OPTIONS}.`)
    ? { scenario: { ...scenario }, options: withValue(options ?? {}, path.slice(OPTIONS.length + 1), value) }
    : { scenario: withValue(scenario, path, value), options };
  const isReplaced = (name: string): boolean =>
    path ? `${name}.`.startsWith(`${path}.`) : name.split(".")[0] !== OPTIONS && isField(scenario, name);
  return { draft, ...withoutText(stored, isReplaced) };
}

/** A setting that is given as undefined is removed. */
export const withSettings = ({ settings }: Stored, changes: JsonObject): Partial<Stored> => ({
  settings: orNothing(JSON.parse(JSON.stringify({ ...settings, ...changes }))),
});
