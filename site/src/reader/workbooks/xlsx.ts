// Reads the cells of an xlsx file (ECMA-376).
import { failure } from "../../engine/failure.ts";
import { UNCALCULATED } from "../sheet.ts";
import type { Archive } from "./archive.ts";
import { addsUpColumn, columnOf, type Format, formatOf, plain } from "./formats.ts";
import type { Grid } from "./grid.ts";
import { type Attributes, elements, isTrue, walk } from "./xml.ts";

/** A character that XML cannot hold is written as _x000D_. */
const unescaped = (text: string): string =>
  text.replace(/_x([0-9a-f]{4})_/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));

function formatsOf(styles: string, from1904: boolean): Format[] {
  const codes = new Map(elements(styles, "numFmt", "numFmts").map((each) => [each.numFmtId, each.formatCode ?? ""]));
  return elements(styles, "xf", "cellXfs").map(({ numFmtId }) =>
    formatOf(Number(numFmtId), codes.get(numFmtId), from1904),
  );
}

/** Gathers the text of a cell or a shared string, without its formula or its phonetic guide. */
class Content {
  #text?: string;
  #reading = false;
  #phonetic = false;

  open(name: string): void {
    this.#phonetic ||= name === "rPh";
    this.#reading = !this.#phonetic && (name === "t" || name === "v");
  }

  add(text: string): void {
    if (this.#reading) this.#text = (this.#text ?? "") + text;
  }

  close(name: string): void {
    this.#reading = false;
    this.#phonetic &&= name !== "rPh";
  }

  take(): string {
    const text = unescaped(this.#text ?? "").trim();
    this.#text = undefined;
    return text;
  }
}

function sharedStrings(xml: string): string[] {
  const strings: string[] = [];
  const content = new Content();
  walk(xml, {
    open: (name) => content.open(name),
    text: (text) => content.add(text),
    close(name) {
      content.close(name);
      if (name === "si") strings.push(content.take());
    },
  });
  return strings;
}

function readRows(xml: string, strings: string[], formats: Format[], grid: Grid): void {
  const content = new Content();
  /** Whether each shared formula is a total. Only its first cell spells it out. */
  const sharedTotals = new Map<string | undefined, boolean>();
  let [row, column] = [0, -1];
  let cell: Attributes = {};
  let formula: { text: string; shared?: string; open: boolean } | undefined;
  const textOf = (stored: string): string => {
    if (stored === "") return formula && cell.t !== "str" ? UNCALCULATED : "";
    if (cell.t === "b") return stored === "1" ? "TRUE" : "FALSE";
    if (cell.t !== "s")
      return (cell.t ?? "n") === "n" ? (formats[Number(cell.s ?? 0)] ?? plain)(Number(stored)) : stored;
    const text = strings[Number(stored)];
    if (text === undefined)
      throw failure(
        "invalid",
        "This workbook is damaged: some of its texts are missing. Open it in a spreadsheet and save it again.",
      );
    return text;
  };
  const isTotal = (): boolean => {
    if (formula?.text) sharedTotals.set(formula.shared, addsUpColumn(formula.text, column));
    return formula !== undefined && Boolean(sharedTotals.get(formula.shared));
  };
  walk(xml, {
    open(name, attributes) {
      content.open(name);
      if (name === "row") {
        const { r, hidden } = attributes();
        [row, column] = [Number(r ?? row + 1), -1];
        if (isTrue(hidden)) grid.hideRow(row);
      } else if (name === "c") {
        [cell, formula] = [attributes(), undefined];
        column = cell.r ? columnOf(cell.r) : column + 1;
      } else if (name === "f") formula = { text: "", shared: attributes().si, open: true };
    },
    text(text) {
      if (formula?.open) formula.text += text;
      else content.add(text);
    },
    close(name) {
      content.close(name);
      if (formula) formula.open = false;
      if (name === "c") grid.set(row, column, textOf(content.take()), isTotal());
    },
  });
}

export function readXlsx(archive: Archive, grid: Grid): void {
  const path = archive.relationships("").find(({ type }) => type === "officedocument")?.path ?? "xl/workbook.xml";
  if (!archive.has(path) || /\.bin$/i.test(path)) throw new Error("it holds no workbook in XML");
  const [book, relationships] = [archive.text(path), archive.relationships(path)];
  /** A part that a workbook may lack. One that it names has to be there. */
  const optional = (wanted: string): string => {
    const usual = path.replace(/[^\\/]*$/, `${wanted}.xml`);
    const named = relationships.find(({ type }) => type === wanted)?.path ?? (archive.has(usual) ? usual : undefined);
    return named === undefined ? "<none/>" : archive.text(named);
  };
  const formats = formatsOf(optional("styles"), isTrue(elements(book, "workbookPr")[0]?.date1904));
  const strings = sharedStrings(optional("sharedstrings"));
  const sheets = elements(book, "sheet");
  if (sheets.length === 0) throw new Error("it has no sheets");
  for (const { name = "", id, state = "visible" } of sheets) {
    const part = relationships.find((each) => each.id === id);
    grid.addSheet(unescaped(name), state !== "visible");
    if (part ? part.type === "worksheet" : id)
      readRows(archive.text(part?.path ?? `for the sheet ${name}`), strings, formats, grid);
  }
}
