// Claims that are only known to lie in a band: a table of bands with their counts, or two ends for each claim.
import { sum } from "d3-array";
import { count } from "../model/format.ts";
import type { DecimalMark } from "../model/typed.ts";
import type { Interval } from "../ruin.ts";
import { anyAmount, isMissing, readAmount, weighMarks } from "./amounts.ts";
import { countIn, MOST_COUNTED, repeated } from "./counts.ts";
import type { Entry } from "./entries.ts";
import type { Inquiry } from "./inquiry.ts";
import { SAMPLED_ROWS, type Table } from "./layout.ts";
import { namesCount, namesEnds } from "./names.ts";
import { answerFor, choicesFor, columnsFor, columnsIn, NONE, unusedColumns } from "./roles.ts";
import { type Row, spread } from "./sheet.ts";

/** A column of labels such as 200–400, or the columns of the two ends. */
type Place = [label: number] | [lower: number, upper: number];

const NO_END = /^[+]?(inf\w*|∞|unlimited|(and |or |& )?(over|more|above|up)|\+)$/i;
const BETWEEN =
  /^(?:from |von |de )?(.*?\d.*?)\s*(?:(?<!e)[-–—]\s*<?|\.\.+|\s(?:to(?: under)?|bis(?: unter)?|à|a|til|tot)\s|[<≤]=?\s*x\s*[<≤]=?)\s*(.+)$/i;
const IN_BRACKETS = /^[[(\]](.+?)\s*(?:;|,\s|,(?!.*[;,]))\s*(.+?)[[)\]]$/;
const UP_TO =
  /^(?:[<≤]=?|up to|under|below|less than|bis(?: unter)?|unter)\s*(.+)$|^(.+?) (?:or|and) (?:less|under|below)$/i;
const ABOVE =
  /^(?:[>≥]=?|over|above|more than|über|ab)\s*(.+)$|^(.+?)\s*(?:\+|[-–]|(?:and|or|&) (?:over|more|above|up))$/i;

/** The two ends of a label, as text. */
function endsOf(label: string): [string, string] | undefined {
  if (label.length > 60) return undefined;
  const [between, upTo, above] = [IN_BRACKETS.exec(label) ?? BETWEEN.exec(label), UP_TO.exec(label), ABOVE.exec(label)];
  if (upTo) return ["0", upTo[1] ?? upTo[2] ?? ""];
  if (between) return [between[1] ?? "", between[2] ?? ""];
  return above ? [above[1] ?? above[2] ?? "", ""] : undefined;
}

const endsIn = ({ cells }: Row, [first, second]: Place): [string, string] | undefined =>
  second === undefined ? endsOf(cells[first] ?? "") : [cells[first] ?? "", cells[second] ?? ""];

/** Bands are round, so 1,000 and 1.000 are a thousand unless some end shows otherwise. */
function bandsIn(rows: Row[], place: Place, given?: string): (Interval | undefined)[] {
  const texts = rows.map((row) => endsIn(row, place));
  const { point, comma, ambiguous = "" } = weighMarks(texts.flatMap((ends) => ends ?? []));
  const grouping = point === comma && /\.\d{3}/.test(ambiguous) && !/^0\./.test(ambiguous);
  const mark = (given ?? (comma > point || grouping ? "," : ".")) as DecimalMark;
  return texts.map((ends) => {
    if (!ends || ends.every(isMissing)) return undefined;
    const low = isMissing(ends[0]) || /^-inf/i.test(ends[0]) ? 0 : readAmount(ends[0], mark);
    const high = isMissing(ends[1]) || NO_END.test(ends[1]) ? null : readAmount(ends[1], mark);
    return low !== undefined && high !== undefined && low >= 0 && (high ?? low) >= low && (high ?? low) > 0
      ? [low, high]
      : undefined;
  });
}

/** One band follows another if they meet, or leave only the last digit between them, as 0–999 and 1000–1999 do. */
const follows = ([low]: Interval, [, high]: Interval): boolean => high !== null && low >= high && low - high <= 1;

const LEAST_BANDS = 3;
/** The share of rows that are bands, and of those that follow their neighbour. A table may start again for each year. */
const LEAST_SHARE = { bands: 0.7, following: 0.6 };
/** Pairs of ends are sought among columns at most so far apart. */
const FARTHEST_END = 2;

function holdsBands(table: Table, place: Place, hasAmounts: boolean): boolean {
  const rows = table.rows.slice(0, SAMPLED_ROWS / 10);
  const bands = bandsIn(rows, place).filter((band) => band !== undefined);
  const areYears = bands.every(([low]) => low >= 1900 && low <= 2100);
  if (bands.length < Math.max(LEAST_BANDS, LEAST_SHARE.bands * rows.length) || areYears) return false;
  const following = bands.slice(1).filter((band, i) => {
    const before = bands[i] as Interval;
    return band[0] !== band[1] && (follows(band, before) || follows(before, band));
  });
  if (following.length >= LEAST_SHARE.following * (bands.length - 1)) return true;
  const [lower = "", upper] = place.map((i) => table.names[i]);
  const filled = bands.length === rows.length && bands.some(([low, high]) => high !== null && low < high);
  return filled && (upper === undefined ? !hasAmounts : namesEnds(lower, upper));
}

function guessPlace(table: Table, hasAmounts: boolean): Place | undefined {
  const sample = spread(table.rows, SAMPLED_ROWS / 10);
  const columns = table.names.map((_, i) => i);
  const numeric = columns.filter(
    (i) => sample.filter(({ cells }) => anyAmount(cells[i] ?? "") !== undefined).length > sample.length / 3,
  );
  const pairs = numeric.flatMap((i) => numeric.filter((j) => j > i && j <= i + FARTHEST_END).map((j): Place => [i, j]));
  const labels = columns.filter((i) => !numeric.includes(i)).map((i): Place => [i]);
  return [...labels, ...pairs].find((place) => holdsBands(table, place, hasAmounts));
}

/** Where the bands are, which is null if the table has none. Returns nothing while the question is open. */
export function choosePlace(table: Table, hasAmounts: boolean, inquiry: Inquiry): Place | null | undefined {
  const { names } = table;
  const guess =
    inquiry.peek("amount") === undefined || inquiry.peek("bands") ? guessPlace(table, hasAmounts) : undefined;
  let [first] = guess ? [] : columnsFor("bands", names, inquiry);
  if (guess) {
    const choices = [
      { value: answerFor(names, [guess[0]]), label: "Yes: each claim is only known to lie in its band" },
      { value: NONE, label: "No: another column holds the amounts" },
    ];
    const what = guess.map((i) => names[i]).join(" to ");
    const answer = inquiry.ask(
      "bands",
      `Does ${what} give bands of the claims' size?`,
      choices,
      choicesFor("bands", names, inquiry),
    );
    if (answer === undefined) return undefined;
    [first] = columnsIn(names, answer);
  }
  if (first === undefined) return null;
  const [second] = columnsFor("bandEnd", names, inquiry, first === guess?.[0] ? guess[1] : undefined);
  return second === undefined ? [first] : [first, second];
}

/** The columns that count each band's claims. Returns nothing while the question is open. */
function chooseCounts(rows: Row[], { names }: Table, distinct: boolean, inquiry: Inquiry): number[] | undefined {
  const countsOf = (columns: number[]): number[] => rows.map((row) => countIn(row, columns, 0));
  const whole = unusedColumns(names, inquiry).filter((i) => {
    const counts = countsOf([i]);
    return (
      !counts.some(Number.isNaN) && sum(counts) > 0 && !counts.every((n, row) => n === (counts[0] as number) + row)
    );
  });
  const named = whole.filter((i) => namesCount(names[i] ?? ""));
  const plain = named.length === 1 ? named : whole;
  if (plain.length === 0 || (plain.length === 1 && (distinct || named.length === 1)))
    return columnsFor("countColumn", names, inquiry, plain[0]);
  const choices = [...whole.map((i) => [i]), ...(whole.length > 1 ? [whole] : []), []].map((columns) => ({
    value: answerFor(names, columns),
    label: columns.length
      ? `${answerFor(names, columns)}: ${count(sum(countsOf(columns)))} claims`
      : `None: each row is one claim, ${count(rows.length)} in all`,
  }));
  const answer = inquiry.ask(
    "countColumn",
    "Which column counts the claims in each band?",
    choices,
    choicesFor("countColumn", names, inquiry),
  );
  return answer === undefined ? undefined : columnsIn(names, answer);
}

/** A gap between two bands is closed if it exceeds this share of the band, as from 1–2 to 3–5. */
const NOTABLE_GAP = 0.01;

/** One entry for each claim, at its band's midpoint or an open band's lower end. Returns nothing while a question is open. */
export function entriesInBands(table: Table, place: Place, inquiry: Inquiry): Entry[] | undefined {
  const marks = [".", ","].map((value) => ({ value, label: value }));
  const mark = inquiry.peek("mark") && inquiry.presume("mark", "Numbers", marks, ".");
  const bands = bandsIn(table.rows, place, mark);
  const lows = new Set(bands.map((band) => band?.[0]));
  const entries = table.rows.flatMap((row, i): Entry[] => {
    const [low, high] = bands[i] ?? [];
    if (low === undefined || high === undefined) {
      inquiry.leaveOut(row, "not a band");
      return [];
    }
    const closes =
      high !== null && low < high && !lows.has(high) && lows.has(high + 1) && 1 > NOTABLE_GAP * (high - low);
    return [
      { row, amount: (low + (high ?? low)) / 2, interval: [low, closes ? high + 1 : high], censored: high === null },
    ];
  });
  const rows = entries.map(({ row }) => row);
  const columns = chooseCounts(rows, table, lows.size >= entries.length, inquiry);
  if (!columns) return undefined;
  const counts = rows.map((row) => countIn(row, columns, Number(columns.length === 0)));
  for (const [i, row] of rows.entries())
    if (!counts[i]) inquiry.leaveOut(row, counts[i] === 0 ? "a count of 0" : "no whole count");
  if (sum(counts) > MOST_COUNTED) {
    inquiry.notes.push(
      `The bands hold more than ${count(MOST_COUNTED)} claims, which is more than can be fitted. Divide the counts by a common factor.`,
    );
    return [];
  }
  inquiry.notes.push(
    "The claims are fitted as lying in their bands. The sum and the charts put each at its band's midpoint, or at the lower end of an open band.",
  );
  return repeated(
    entries,
    counts.map((n) => n || 0),
  );
}
