// From the labels of bands, or the columns of their ends, to intervals. Where the words are unknown, the neighbours tell.
import type { DecimalMark } from "../model/typed.ts";
import type { Interval } from "../ruin.ts";
import { isMissing, readAmount, weighMarks } from "./amounts.ts";
import type { Row } from "./sheet.ts";
import { isSummaryLabel } from "./totals.ts";

/** A column of labels such as 200–400, or the columns of the two ends. The lower end may have none. */
export type Place = [label: number] | [lower: number | undefined, upper: number];

/** A band's two ends as text, where an empty one is open. A lone number may be either end. */
type Ends = [low: string, high: string] | [lone: string];

const NO_END = /^[+]?(inf\w*|∞|unlimited|(and |or |& )?(over|more|above|up)|\+)$/i;
const BETWEEN =
  /^(?:from |von |de )?(.*?\d.*?)\s*(?:(?<!e)[-–—]\s*<?|\.\.+|\s(?:to(?: under)?|bis(?: unter)?|à|a|til|tot|do)\s|[<≤]=?\s*x\s*[<≤]=?)\s*(.+)$/i;
const IN_BRACKETS = /^[[(\]](.+?)\s*(?:;|,\s|,(?!.*[;,]))\s*(.+?)[[)\]]$/;
const UP_TO =
  /^(?:[<≤]=?|up to|under|below|less than|bis(?: unter)?|unter)\s*(.+)$|^(.+?) (?:or|and) (?:less|under|below)$/i;
const ABOVE =
  /^(?:[>≥]=?|over|above|more than|über|ab)\s*(.+)$|^(.+?)\s*(?:\+|[-–]|(?:and|or|&) (?:over|more|above|up))$/i;
const NUMBER = /\d(?:[\d.,']|\s(?=\d{3}))*(?:\s?(?:k|m|mn|mio|bn?)\b)?/gi;
/** What keeps labels in order, as in "A. 0–1000" or "01: 0–1000". */
const ORDINAL = /^(?:[A-Za-z][.)]|\d{1,2}[:)]|\d{1,2}\.(?=\s))\s*(?=\S)/;
const LONGEST_LABEL = 60;

function endsOf(written: string): Ends | undefined {
  if (written.length > LONGEST_LABEL || isSummaryLabel(written)) return undefined;
  const label = written.replace(ORDINAL, "");
  const [between, upTo, above] = [IN_BRACKETS.exec(label) ?? BETWEEN.exec(label), UP_TO.exec(label), ABOVE.exec(label)];
  if (upTo) return ["", upTo[1] ?? upTo[2] ?? ""];
  if (between) return [between[1] ?? "", between[2] ?? ""];
  if (above) return [above[1] ?? above[2] ?? "", ""];
  const [first, second] = label.match(NUMBER) ?? [];
  if (first === undefined) return isMissing(label) || /unk/i.test(label) ? undefined : ["", "∞"];
  return second === undefined ? [first] : undefined;
}

function endsIn({ cells }: Row, [first, second]: Place): Ends | undefined {
  const lower = cells[first ?? -1] ?? "";
  return second === undefined ? endsOf(lower) : [lower, cells[second] ?? ""];
}

/** Bands are round, so 1,000 and 1.000 are a thousand unless some end shows otherwise. */
function markOf(texts: string[]): DecimalMark {
  const { point, comma, ambiguous = "" } = weighMarks(texts);
  const grouping = point === comma && /\.\d{3}/.test(ambiguous) && !/^0\./.test(ambiguous);
  return comma > point || grouping ? "," : ".";
}

/** One band follows another if they meet, or leave only the last digit between them, as 0–999 and 1000–1999 do. */
export const follows = ([low]: Interval, [, high]: Interval): boolean =>
  high !== null && low >= high && low - high <= 1;

/** A table that needs a number for its open end writes one such as 999999999, far above the band's start. */
const FAR_END = 100;
const standsForNoEnd = (low: number, high: number): boolean =>
  low > 0 && high > FAR_END * low && /^9{6,}(\.9+)?$/.test(String(high));

function intervalOf([from, to]: [string, string], mark: DecimalMark, before?: Interval): Interval | undefined {
  if (isMissing(from) && isMissing(to)) return undefined;
  const high = isMissing(to) || NO_END.test(to) ? null : readAmount(to, mark);
  const reached = before?.[1] ?? 0;
  if (high === undefined) return undefined;
  // "Up to 5000" after "up to 1000" starts at 1000, and so does a last band that names no amount.
  if (isMissing(from) || /^-inf/i.test(from)) {
    if (high === null) return reached > 0 ? [reached, null] : undefined;
    return high > 0 ? [reached < high ? reached : 0, high] : undefined;
  }
  const written = readAmount(from, mark);
  if (written === undefined) return undefined;
  // In "1–5k" the first end goes without its unit.
  const low = [1e3, 1e6].map((unit) => unit * written).find((each) => each > 0 && each === reached) ?? written;
  if (low < 0 || (high ?? low) < low || (high ?? low) <= 0) return undefined;
  return [low, high !== null && standsForNoEnd(low, high) ? null : high];
}

/** Each row's interval. With `lone`, a column of plain numbers is one of lower ends. */
export function bandsIn(rows: Row[], place: Place, given?: string, lone = false): (Interval | undefined)[] {
  const all = rows.map((row) => endsIn(row, place));
  const mark = (given ?? markOf(all.flatMap((ends) => ends ?? []))) as DecimalMark;
  const amount = (text = ""): number => readAmount(text, mark) ?? Number.NaN;
  let before: Interval | undefined;
  return all.map((ends, i) => {
    const next = all[i + 1];
    const pair = ([number]: [string]): [string, string] | undefined => {
      if (next?.length === 2 && Math.abs(amount(next[0]) - amount(number)) <= 1) return ["", number];
      if (lone && next?.length === 1 && amount(next[0]) > amount(number)) return [number, next[0]];
      return before && Math.abs(amount(number) - (before[1] ?? Infinity)) <= 1 ? [number, ""] : undefined;
    };
    const both = ends?.length === 1 ? pair(ends) : ends;
    before = both && intervalOf(both, mark, before);
    return before;
  });
}
