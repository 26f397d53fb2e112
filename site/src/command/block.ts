// What a fenced ruin block holds: lines such as "#| views: answer paths", and then a scenario.
import { formIsUnreadable } from "../document/edits.ts";
import { namesIn, noSuchField, targetOf, viewsOf } from "../document/embedding.ts";
import { fromSaved } from "../document/saved.ts";
import { checkStored, type Stored } from "../document/stored.ts";
import { checkSettings, EMBEDDABLE, suits } from "../embed/settings.ts";
import { failure } from "../engine/failure.ts";
import { isField } from "../model/catalogue.ts";
import { isObject, type JsonObject } from "../model/json.ts";
import { readValue } from "./arguments.ts";
import { warn } from "./terminal.ts";

const SETTING = /^\s*#\|\s*([^:\s]*)\s*:?(.*)$/gm;
const KINDS = {
  editable: "string",
  views: "string",
  theme: "string",
  reveal: "boolean",
  target: "number",
  options: "object",
  view: "string",
  settings: "object",
  pinned: "object",
};

/** Reads a scenario, or a file that the page saved. */
export function documentIn(text: string): Stored {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw failure("invalid", `The scenario is not valid JSON: ${(error as Error).message}`);
  }
  if (!isObject(value)) throw failure("invalid", "The scenario must be a JSON object.");
  const stored = checked(() => fromSaved(value), "page");
  if (stored.draft || formIsUnreadable(stored))
    warn("The page was saved with an input that is not valid. The last valid inputs are used.");
  return stored;
}

function checked(read: () => Stored, field: string): Stored {
  try {
    return read();
  } catch {
    throw failure("invalid", "is not as the page writes it.", field);
  }
}

/** A saved page gives an embed its open view, with that view's settings. */
function embedOf(saved: Stored): Stored {
  const { scenario, options, view = "", settings, pinned } = saved;
  if (!Object.hasOwn(EMBEDDABLE, view) || !suits(view, scenario))
    return { scenario, options, settings, pinned, target: saved.target };
  return {
    scenario,
    options,
    settings,
    pinned,
    target: targetOf(saved, true),
    views: [...viewsOf(saved), view].join(" "),
  };
}

/** The flags overrule the block's own settings. Those that are no setting are options of the run. */
export function readBlock(text: string, flags: JsonObject): Stored {
  const settings: JsonObject = {};
  for (const [, key = "", written = ""] of text.matchAll(SETTING)) {
    if (!Object.hasOwn(KINDS, key))
      throw failure("invalid", `is no setting. The settings are ${Object.keys(KINDS).join(", ")}.`, key);
    settings[key] = readValue(key, written.trim().replace(/^(["'])(.*)\1$/, "$2"));
  }
  const options: JsonObject = {};
  for (const [key, value] of Object.entries(flags)) (Object.hasOwn(KINDS, key) ? settings : options)[key] = value;
  for (const [key, kind] of Object.entries(KINDS))
    if (settings[key] !== undefined && typeof settings[key] !== kind)
      throw failure("invalid", `must be ${kind === "boolean" ? "true or false" : `a JSON ${kind}`}.`, key);
  const saved = embedOf(documentIn(text.replace(SETTING, "")));
  const all = { ...saved, ...settings, options: { ...saved.options, ...(settings.options as JsonObject), ...options } };
  return checkSettings(checked(() => checkStored(all), "pinned"));
}

/** The element cannot refuse these slips, since stored embeds may hold them. An author would rather hear of them. */
export function checkAgainstScenario(stored: Stored): void {
  const { scenario, editable = "" } = stored;
  const absent = namesIn(editable).find((path) => !isField(scenario, path));
  if (absent) throw failure("invalid", noSuchField(absent), "editable");
  const idle = viewsOf(stored).find((name) => !suits(name, scenario));
  if (idle) throw failure("invalid", "checks needs checkEvery, and causes needs volatility without it.", "views");
}
