import { failure } from "../engine/failure.ts";
import { serveToPage } from "../engine/serving.ts";
import type { Claims, RuinError } from "../ruin.ts";
import { decodeText } from "../share/text.ts";
import { readDelimited } from "./delimited.ts";
import type { Answers } from "./inquiry.ts";
import { type Reading, read } from "./read.ts";
import type { Sheet } from "./sheet.ts";
import { readMarkupWorkbook, readPackedWorkbook } from "./workbooks/workbook.ts";

/** An error loses its code and its field on the way from a worker, so it travels as a value. */
export type Outcome<T> = { value: T } | { error: Pick<RuinError, "code" | "message" | "field"> };

/** A reading as the page needs it: with a count for each reason, and only the first rows that were left out. */
export interface Imported extends Reading {
  leftOutCounts: Record<string, number>;
}

const MOST_LISTED = 20_000;

function outcomeOf<T>(work: () => T): Outcome<T> {
  try {
    return { value: work() };
  } catch (error) {
    const { code = "internal", message, field } = error as RuinError;
    return { error: { code, message, field } };
  }
}

/** Holds one file, and reads it again whenever an answer changes. */
export class Reader {
  #sheets: Sheet[] = [];
  /** A text file is kept, to be split anew at another separator. */
  #text?: { whole: string; separator?: string };

  open(bytes: Uint8Array): Outcome<void> {
    return outcomeOf(() => {
      const packed = readPackedWorkbook(bytes);
      const whole = packed ? "" : decodeText(bytes);
      const book = packed ?? readMarkupWorkbook(whole);
      this.#text = book ? undefined : { whole };
      this.#sheets = (book ?? [readDelimited(whole)]).filter(({ rows }) => rows.length > 0);
      if (this.#sheets.length === 0) throw failure("invalid", "This file is empty.");
    });
  }

  #read(answers: Answers): Reading {
    if (this.#text && this.#text.separator !== answers.separator) {
      this.#text.separator = answers.separator;
      this.#sheets = [readDelimited(this.#text.whole, answers.separator)];
    }
    return read(this.#sheets, answers);
  }

  claims(answers: Answers): Outcome<Claims> {
    return outcomeOf(() => {
      const { claims, problem } = this.#read(answers);
      if (problem) throw failure("invalid", problem);
      return claims;
    });
  }

  forPage(answers: Answers): Outcome<Imported> {
    return outcomeOf(() => {
      const reading = this.#read(answers);
      const { leftOut } = reading.claims;
      const leftOutCounts: Record<string, number> = {};
      for (const { reason } of leftOut) leftOutCounts[reason] = (leftOutCounts[reason] ?? 0) + 1;
      return { ...reading, claims: { ...reading.claims, leftOut: leftOut.slice(0, MOST_LISTED) }, leftOutCounts };
    });
  }

  ping(): void {}
}

export function serve(): void {
  serveToPage(new Reader());
}
