// Reads the cells of an OpenDocument spreadsheet (ODF 1.3), packed or flat.

import { currencyOf } from "../amounts.ts";
import { MOST_COLUMNS } from "../sheet.ts";
import { addsUpColumn, inCurrency, plain, SHOWN } from "./formats.ts";
import type { Grid } from "./grid.ts";
import { type Attributes, walk } from "./xml.ts";

interface Style {
  /** The style that holds its number format, or else its parent. */
  next?: string;
  shown?: number;
  currency?: string;
  hidden?: boolean;
}

/** A chain of styles is followed this far, since it may be a circle. */
const LONGEST_CHAIN = 8;
const LAST_ROW = 2 ** 24;

function withoutBody(xml: string): string {
  const start = /<(\w+:body)[ >]/.exec(xml);
  return start ? `${xml.slice(0, start.index)}<${start[1]}>${xml.slice(xml.lastIndexOf(`</${start[1]}>`))}` : xml;
}

function stylesIn(documents: string[]): Map<string | undefined, Style> {
  const styles = new Map<string | undefined, Style>();
  let style: Style = {};
  for (const xml of documents)
    walk(withoutBody(xml), {
      open(name, attributes) {
        if (name === "style" || name.endsWith("-style")) {
          const own = attributes();
          style = { next: own["data-style-name"] ?? own["parent-style-name"] };
          if (own.name) styles.set(own.name, style);
        } else if (name === "table-properties") style.hidden = attributes().display === "false";
        else if (Object.hasOwn(SHOWN, name))
          style.shown = Math.max(style.shown ?? 0, SHOWN[name as keyof typeof SHOWN]);
      },
      text(text) {
        style.currency ??= currencyOf(text.trim());
      },
      close(name) {
        if (name === "style" || name.endsWith("-style")) style = {};
      },
    });
  return styles;
}

const repeats = (count?: string): number => Math.max(1, Number(count) || 1);

/** The first document holds the cells, and any may hold styles. */
export function readOds(documents: [string, ...string[]], grid: Grid): void {
  const styles = stylesIn(documents);
  const inherited = <Key extends keyof Style>(key: Key, name?: string): Style[Key] => {
    let style = styles.get(name);
    for (let step = 0; style && !style[key] && step < LONGEST_CHAIN; step++) style = styles.get(style.next);
    return style?.[key] as Style[Key];
  };
  let columnStyles: (string | undefined)[] = [];
  let [number, column, inNote] = [1, 0, false];
  let row: Attributes = {};
  let cell: Attributes | undefined;
  let text = "";
  let filled: [column: number, text: string, isTotal: boolean][] = [];
  const textOf = (own: Attributes): string => {
    const style = own["style-name"] ?? columnStyles[column];
    if (own["date-value"]) return own["date-value"].slice(0, inherited("shown", style) ?? SHOWN.day);
    if (own.value === undefined || own["value-type"] === "string" || own["value-type"] === "error") return text.trim();
    const currency = own.currency ?? inherited("currency", style);
    return (currency ? inCurrency(currency) : plain)(Number(own.value));
  };
  const closeCell = (own: Attributes): void => {
    const [content, end] = [textOf(own), column + repeats(own["number-columns-repeated"])];
    const formula = own.formula?.replace(/^\w+:|\[\.|(?<=:)\.|\]/g, "").replace("[", "!") ?? "";
    for (; content && column < Math.min(end, MOST_COLUMNS); column++)
      filled.push([column, content, addsUpColumn(formula, column)]);
    [column, cell] = [end, undefined];
  };
  const closeRow = (): void => {
    const end = number + repeats(row["number-rows-repeated"]);
    for (; filled.length > 0 && number < Math.min(end, LAST_ROW); number++) {
      for (const each of filled) grid.set(number, ...each);
      if ((row.visibility ?? "visible") !== "visible") grid.hideRow(number);
    }
    number = end;
  };
  walk(documents[0], {
    open(name, attributes) {
      if (name === "table-cell" || name === "covered-table-cell") [cell, text] = [attributes(), ""];
      else if (name === "table-row") [row, column, filled] = [attributes(), 0, []];
      else if (name === "annotation") inNote = true;
      else if (cell && !inNote && ["p", "s", "tab", "line-break"].includes(name)) text += " ";
      else if (name === "table-column") {
        const own = attributes();
        const count = Math.min(repeats(own["number-columns-repeated"]), MOST_COLUMNS - columnStyles.length);
        columnStyles.push(...Array<string | undefined>(count).fill(own["default-cell-style-name"]));
      } else if (name === "table") {
        const own = attributes();
        grid.addSheet(own.name ?? "", Boolean(styles.get(own["style-name"])?.hidden));
        [number, columnStyles] = [1, []];
      }
    },
    text(more) {
      if (cell && !inNote) text += more;
    },
    close(name) {
      if (cell && name.endsWith("table-cell")) closeCell(cell);
      else if (name === "table-row") closeRow();
      else if (name === "annotation") inNote = false;
    },
  });
}
