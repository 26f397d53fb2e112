// What an author may set on an embed.
import { viewsOf } from "../document/embedding.ts";
import type { Stored } from "../document/stored.ts";
import { failure } from "../engine/failure.ts";
import type { JsonObject } from "../model/json.ts";
import { EXPLORATIONS, viewNamed } from "../views/all.ts";
import { capital } from "../views/capital.ts";

const { uncertainty: _, ...WITHOUT_FILE } = EXPLORATIONS;

/** The names that the views attribute takes, with their titles. */
export const EMBEDDABLE: Record<string, string> = {
  answer: "The answer in a sentence",
  capital: capital.title,
  table: "Table of results",
  formulas: "Formulas and theorems",
  ...Object.fromEntries(Object.entries(WITHOUT_FILE).map(([name, { title }]) => [name, title])),
};

export const THEMES = ["auto", "light", "dark"];

export const suits = (name: string, scenario: JsonObject): boolean => viewNamed(name)?.suits?.(scenario) ?? true;

export function checkSettings(stored: Stored): Stored {
  const unknown = viewsOf(stored).find((name) => !Object.hasOwn(EMBEDDABLE, name));
  if (unknown)
    throw failure(
      "invalid",
      `There is no view "${unknown}". The views are ${Object.keys(EMBEDDABLE).join(", ")}.`,
      "views",
    );
  if (!THEMES.includes(stored.theme ?? "auto"))
    throw failure("invalid", `must be one of ${THEMES.join(", ")}.`, "theme");
  const { target = 0.5 } = stored;
  if (!(target > 0 && target < 1)) throw failure("invalid", "must be a probability between 0 and 1.", "target");
  return stored;
}
