// Papa Parse cannot recover from a stray quotation mark: it takes the rows that follow for one cell.
// So the text is mended first.
import { looksLikeAmount } from "./amounts.ts";
import { looksLikeDate } from "./dates.ts";
import { commonest } from "./sheet.ts";

export interface Mended {
  text: string;
  /** The cells that began with a mark that quotes nothing. */
  strays: string[];
}

const SAMPLED_LINES = 200;

/** Quotes properly each cell that only begins with a quotation mark. */
export function mendQuotes(text: string, delimiter: string): Mended {
  const strays: string[] = [];
  if (!text.includes('"')) return { text, strays };
  const edge = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const padding = delimiter === " " ? "" : " *";
  const opening = new RegExp(`(^|${edge})${padding}"`, "gm");
  const atEnd = new RegExp(`${padding}(?=${edge}|$)`, "my");
  // Such as "the "North" quay, east", from a writer that doubles no inner marks.
  const undoubled = new RegExp(`"((?:(?!${edge}")[^\\n]){0,2000}?)"(?=${edge}|$)`, "my");
  const bare = new RegExp(`[^${edge}\\n]*`, "y");
  const matchAt = (pattern: RegExp, at: number): RegExpExecArray | null => {
    pattern.lastIndex = at;
    return pattern.exec(text);
  };
  const width = commonest(text.split("\n", SAMPLED_LINES).map((line) => line.split(delimiter).length)) ?? 1;
  const isRow = (cells: string[]): boolean =>
    cells.length >= width && cells.some((cell) => looksLikeAmount(cell.trim()) || looksLikeDate(cell.trim()));
  /** Whether lines that one pair of marks joins are rows of their own. */
  const areRows = (lines: string[][]): boolean =>
    lines.filter(isRow).length > (width > 1 && lines.every((cells) => cells.length === width) ? 0 : 1);

  /** Where the cell ends, if it is well quoted. */
  const endOfQuoted = (start: number): number | undefined => {
    let close = text.indexOf('"', start + 1);
    while (close > 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
    const rest = close > 0 && matchAt(atEnd, close + 1);
    if (!rest) return undefined;
    if (text.slice(start, close).includes("\n")) {
      const lineEnd = text.indexOf("\n", close);
      const lines = text.slice(text.lastIndexOf("\n", start) + 1, lineEnd < 0 ? undefined : lineEnd).split("\n");
      if (areRows(lines.map((line) => line.split(delimiter)))) return undefined;
    }
    return close + 1 + rest[0].length;
  };

  const pieces: string[] = [];
  let copied = 0;
  for (let found = matchAt(opening, 0); found; ) {
    const start = opening.lastIndex - 1;
    const cellStart = found.index + (found[1]?.length ?? 0);
    let end = endOfQuoted(start);
    if (end === undefined) {
      const whole = matchAt(undoubled, start);
      const paired = whole && whole[0].split('"').length % 2 === 1;
      const written = paired ? whole[0] : (matchAt(bare, start)?.[0] ?? "");
      pieces.push(
        text.slice(copied, cellStart),
        `"${(paired ? written.slice(1, -1) : written).replaceAll('"', '""')}"`,
      );
      if (!paired) strays.push(written);
      end = start + written.length;
      copied = end;
    } else if (cellStart < start) {
      pieces.push(text.slice(copied, cellStart));
      copied = start;
    }
    found = matchAt(opening, end);
  }
  return { text: pieces.join("") + text.slice(copied), strays };
}
