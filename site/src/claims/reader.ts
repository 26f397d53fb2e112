import { serveToPage } from "../engine/serving.ts";
import { type Choices, type Extract, extract } from "./extract.ts";
import { guessLayout, type Layout } from "./layout.ts";
import { readSheets, type Sheet } from "./sheets.ts";

export interface Imported extends Omit<Extract, "amounts"> {
  sheets: string[];
  choices: Choices;
  layout: Layout;
  preview: string[][];
  count: number;
  /** The amounts as a JSON list, written here so that the page's thread need not. */
  amounts: string;
  leftOutCounts: Record<string, number>;
}

const MOST_LISTED = 20_000;

/** Holds one file, and reads it again whenever a choice changes. */
export class Reader {
  #sheets: Sheet[] = [];

  async open(bytes: Uint8Array): Promise<void> {
    const sheets = (await readSheets(bytes)).filter((sheet) => sheet.rows.some((row) => row.some(Boolean)));
    if (sheets.length === 0) throw new Error("This file is empty.");
    if (sheets.every((sheet) => guessLayout(sheet.rows).amount < 0))
      throw new Error("No column of this file holds numbers.");
    this.#sheets = sheets;
  }

  read(given: Choices): Imported {
    const choices = { ...given };
    const usable = this.#sheets.filter((sheet) => guessLayout(sheet.rows).amount >= 0);
    choices.sheet ??= this.#sheets.indexOf(usable.toSorted((a, b) => b.rows.length - a.rows.length)[0] as Sheet);
    let sheet = this.#sheets[choices.sheet] as Sheet;
    const { unsplit } = sheet;
    if (unsplit && choices.comma === "number") sheet = { name: sheet.name, rows: unsplit, pointed: false };
    const guessed = guessLayout(sheet.rows);
    const layout = { ...guessed, amount: choices.amount ?? guessed.amount, date: choices.date ?? guessed.date };
    const { amounts, ...found }: Extract =
      unsplit && !choices.comma
        ? { amounts: [], leftOut: [], questions: [], notes: [] }
        : extract(sheet, layout, choices);
    if (unsplit) {
      const answers = [
        { value: "number", label: "One number" },
        { value: "separator", label: "Two columns" },
      ];
      found.questions.unshift({
        key: "comma",
        text: `Is ${unsplit[layout.firstRow]?.[0]} one number, or two columns?`,
        answers,
      });
    }
    const leftOutCounts: Record<string, number> = {};
    for (const { reason } of found.leftOut) leftOutCounts[reason] = (leftOutCounts[reason] ?? 0) + 1;
    return {
      ...found,
      sheets: this.#sheets.map(({ name }) => name),
      choices,
      layout,
      preview: sheet.rows.slice(layout.firstRow, layout.firstRow + 5),
      count: amounts.length,
      amounts: JSON.stringify(amounts),
      leftOut: found.leftOut.slice(0, MOST_LISTED),
      leftOutCounts,
    };
  }

  ping(): void {}
}

export function serve(): void {
  serveToPage(new Reader());
}
