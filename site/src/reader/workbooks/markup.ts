// Many systems export a "workbook" that is text: Excel 2003's XML, or a web page with a table.
import { formatOf, plain, SHOWN } from "./formats.ts";
import type { Grid } from "./grid.ts";
import { type Attributes, isTrue, walk } from "./xml.ts";

export function readSpreadsheetXml(xml: string, grid: Grid): void {
  const codes = new Map<string | undefined, string | undefined>();
  let [row, column, inNote] = [0, -1, false];
  let style: string | undefined;
  let cell: Attributes = {};
  let data: { type?: string; text: string } | undefined;
  const textOf = ({ type, text }: { type?: string; text: string }): string => {
    const code = codes.get(cell.StyleID) ?? "";
    if (type === "DateTime")
      return text.slice(0, /^[ym\W]+$/i.test(code) ? SHOWN[/m/i.test(code) ? "month" : "year"] : SHOWN.day);
    // A named format, such as Currency, has no digits.
    return type === "Number" ? (code.includes("0") ? formatOf(0, code, false) : plain)(Number(text)) : text.trim();
  };
  walk(xml, {
    open(name, attributes) {
      if (name === "Style") style = attributes().ID;
      else if (name === "NumberFormat") codes.set(style, attributes().Format);
      else if (name === "Comment") inNote = true;
      else if (name === "Data" && !inNote) data = { type: attributes().Type, text: "" };
      else if (name === "Cell") {
        cell = attributes();
        column = cell.Index ? Number(cell.Index) - 1 : column + 1;
      } else if (name === "Row") {
        const { Index, Hidden } = attributes();
        [row, column] = [Number(Index ?? row + 1), -1];
        if (isTrue(Hidden)) grid.hideRow(row);
      } else if (name === "Worksheet") {
        grid.addSheet(attributes().Name ?? "", false);
        row = 0;
      }
    },
    text(text) {
      if (data) data.text += text;
    },
    close(name) {
      if (name === "Data" && data) {
        grid.set(row, column, textOf(data), /^=(SUM\(|SUBTOTAL\(\d+,)R[[\]\d-]+C:/.test(cell.Formula ?? ""));
        data = undefined;
      } else if (name === "Comment") inNote = false;
      else if (name === "Cell") column += Number(cell.MergeAcross ?? 0);
    },
  });
}

const ENTITIES: Record<string, string> = {
  amp: "&",
  lt: "<",
  gt: ">",
  quot: '"',
  nbsp: " ",
  euro: "€",
  pound: "£",
  yen: "¥",
};

const decoded = (html: string): string =>
  html.replace(/&(?:#(x?)([\da-f]{1,5})|(\w+));/gi, (whole, hex: string, code?: string, name = "") =>
    code
      ? String.fromCodePoint(Number.parseInt(code, hex ? 16 : 10) || 32)
      : Object.hasOwn(ENTITIES, name)
        ? (ENTITIES[name] as string)
        : whole,
  );

/** A worker has no parser of HTML, and such files seldom are XML. Each table is a sheet. */
export function readHtmlTables(html: string, grid: Grid): void {
  let [tables, row, column, width] = [0, 0, 0, 0];
  let text: string | undefined;
  for (const [, closing, name = "", attributes = "", after = ""] of html.matchAll(/<(\/?)([\w!]*)([^<>]*)>([^<]*)/g)) {
    const tag = name.toLowerCase();
    if (text !== undefined && ["table", "tr", "td", "th"].includes(tag)) {
      grid.set(row, column, decoded(text).replace(/\s+/g, " ").trim());
      [column, text] = [column + width, undefined];
    }
    if (text !== undefined) text += (tag === "br" ? " " : "") + after;
    else if (closing) continue;
    else if (tag === "td" || tag === "th")
      [text, width] = [after, Number(/colspan\W+(\d+)/i.exec(attributes)?.[1] ?? 1)];
    else if (tag === "tr") [row, column] = [row + 1, 0];
    else if (tag === "table") {
      grid.addSheet(`Table ${++tables}`, false);
      row = 0;
    }
  }
}
