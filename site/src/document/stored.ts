import { isObject, type JsonObject } from "../model/json.ts";

/** What an answer is computed from. */
export interface Inputs {
  scenario: JsonObject;
  options?: JsonObject;
}

export type RateBasis = "average" | "latest" | "mixed";

export type TypedForFit = "threshold" | "limit" | "splice" | "years" | "rate" | "inflation" | "premium";

/** A file of claims, and all that the user has said about it. */
export interface ClaimChoices {
  /** The key under which files.ts holds the content. */
  file: string;
  name: string;
  answers?: Record<string, string>;
  /** What was typed in place of the guesses. */
  typed?: Partial<Record<TypedForFit, number>>;
  basis?: RateBasis;
  /** The id of a fit. */
  fit?: string;
}

/** The document: all of the user's work. Links, files, embeds and the history hold it, and the page is a function of it. */
export interface Stored extends Inputs {
  /** Inputs that the engine has refused, or not yet seen. Those outside the draft are the last that it accepted. */
  draft?: Inputs;
  /** By a field's name, text that is no number. */
  unreadable?: Record<string, string>;
  pinned?: Inputs | Inputs[];
  /** The probability for which the capital is sought. */
  target?: number;
  /** What is open: a section of the page, a view of the calculator, a lesson, and a published table. */
  section?: string;
  view?: string;
  lesson?: string;
  table?: string;
  /** What was chosen inside the views. Each value is checked where it is read. */
  settings?: JsonObject;
  claims?: ClaimChoices;
  /** The claims as they were when their fit went into the scenario. */
  fitted?: ClaimChoices;
  /** The packed files of claims by their keys, in a copy that takes them along. */
  files?: Record<string, string>;
  /** Any of these three makes the page an embed. */
  editable?: string;
  views?: string;
  reveal?: boolean;
  theme?: string;
}

export const isEmbed = ({ editable, views, reveal }: Stored): boolean =>
  editable !== undefined || views !== undefined || Boolean(reveal);

export const pinsOf = ({ pinned }: Stored): Inputs[] => [pinned ?? []].flat();

/** One pin is stored without a list, as in release 1.1. */
export const asPinned = (pins: Inputs[]): Stored["pinned"] => (pins.length > 1 ? pins : pins[0]);

type Check = (value: unknown) => boolean;

const is =
  (kind: string): Check =>
  (value) =>
    typeof value === kind;

const recordOf =
  (check: Check): Check =>
  (value) =>
    isObject(value) && Object.values(value).every((item) => item === undefined || check(item));

const objectWith =
  (required: Record<string, Check>, optional: Record<string, Check>): Check =>
  (value) =>
    isObject(value) &&
    Object.entries(required).every(([key, check]) => check(value[key])) &&
    Object.entries(optional).every(([key, check]) => value[key] === undefined || check(value[key]));

const text = is("string");
const isInputs = objectWith({ scenario: isObject }, { options: isObject });
const isClaimChoices = objectWith(
  { file: text, name: text },
  { answers: recordOf(text), typed: recordOf(is("number")), basis: text, fit: text },
);

const CHECKS: Record<Exclude<keyof Stored, "scenario">, Check> = {
  options: isObject,
  draft: isInputs,
  unreadable: recordOf(text),
  pinned: (value) => [value].flat().every(isInputs),
  target: (value) => value === null || typeof value === "number",
  section: text,
  view: text,
  lesson: text,
  table: text,
  settings: (value) => isObject(value ?? {}),
  claims: isClaimChoices,
  fitted: isClaimChoices,
  files: recordOf(text),
  editable: text,
  views: text,
  reveal: (value) => typeof (value ?? false) === "boolean",
  theme: text,
};

export function checkStored(value: unknown): Stored {
  if (!objectWith({ scenario: isObject }, CHECKS)(value)) throw new Error("It holds no scenario.");
  return value as Stored;
}
