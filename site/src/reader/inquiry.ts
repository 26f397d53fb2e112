import { failure } from "../engine/failure.ts";
import type { LeftOutRow, Question } from "../ruin.ts";
import type { Row } from "./sheet.ts";

/** What may be asked, in the order of asking. An answer may change the questions after it. */
export const KEYS = [
  "separator",
  "comma",
  "sheet",
  "header",
  "layout",
  "filtered",
  "bands",
  "bandEnd",
  "amount",
  "mark",
  "nines",
  "sign",
  "currencyColumn",
  "currency",
  "claimNumber",
  "payments",
  "countColumn",
  "counts",
  "cumulative",
  "deductible",
  "blanks",
  "basis",
  "limit",
  "status",
  "censored",
  "date",
  "order",
  "undated",
  "strays",
] as const;

export type Key = (typeof KEYS)[number];
export type Answers = Partial<Record<Key, string>>;
export type Choice = Question["choices"][number];

export interface Decision extends Question {
  key: Key;
  answer?: string;
  /** The file itself settles it, so it is shown but not asked. */
  presumed: boolean;
}

const LONGEST_QUOTE = 120;

/** The record of one reading: what was decided, what is worth knowing, and each row that gave no claim. */
export class Inquiry {
  readonly decisions: Decision[] = [];
  readonly notes: string[] = [];
  readonly leftOut: LeftOutRow[] = [];
  readonly #answers: Answers;

  constructor(answers: Answers) {
    const unknown = Object.keys(answers).find((key) => !KEYS.includes(key as Key));
    if (unknown) throw failure("invalid", `is no question. The keys are ${KEYS.join(", ")}.`, `answers.${unknown}`);
    this.#answers = answers;
  }

  /** The answer, if one was given. It may also be one of the others, which are not offered. */
  ask(key: Key, text: string, choices: Choice[], others: Choice[] = []): string | undefined {
    const answer = this.#given(key, [...choices, ...others]);
    const taken = others.filter(({ value }) => value === answer && !choices.some((each) => each.value === value));
    this.decisions.push({ key, text, choices: [...choices, ...taken], answer, presumed: false });
    return answer;
  }

  /** The reading that the file makes plain, unless an answer overrules it. */
  presume(key: Key, text: string, choices: Choice[], plain: string): string {
    const answer = this.#given(key, choices) ?? plain;
    this.decisions.push({ key, text, choices, answer, presumed: true });
    return answer;
  }

  /** What was answered or presumed so far, before any check. */
  peek(key: Key): string | undefined {
    return this.#answers[key] ?? this.decisions.find((decision) => decision.key === key)?.answer;
  }

  leaveOut({ number, cells, sheet }: Row, reason: string): void {
    this.leftOut.push({ row: number, sheet, reason, text: cells.join(" | ").slice(0, LONGEST_QUOTE) });
  }

  #given(key: Key, choices: Choice[]): string | undefined {
    const answer = this.#answers[key];
    if (answer === undefined || choices.some(({ value }) => value === answer)) return answer;
    const values = [...new Set(choices.map(({ value }) => JSON.stringify(value)))];
    throw failure("invalid", `must be one of ${values.join(", ")}.`, `answers.${key}`);
  }
}
