// Claims that are only known to lie in a band: a table of bands with their counts, or two ends for each claim.
import { sum } from "d3-array";
import { count, short } from "../model/format.ts";
import type { Interval } from "../ruin.ts";
import { anyAmount, looksLikeAmount } from "./amounts.ts";
import { countIn, MOST_COUNTED, repeated } from "./counts.ts";
import type { Entry } from "./entries.ts";
import type { Inquiry } from "./inquiry.ts";
import { bandsIn, follows, type Place } from "./intervals.ts";
import { SAMPLED_ROWS, type Table } from "./layout.ts";
import { namesCount, namesEnds } from "./names.ts";
import { answerFor, choicesFor, columnsFor, columnsIn, NONE, unusedColumns } from "./roles.ts";
import { type Row, spread } from "./sheet.ts";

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
  const [lower = "", upper] = place.map((i) => table.names[i ?? -1]);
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
    (inquiry.peek("amount") ?? NONE) === NONE || inquiry.peek("bands") ? guessPlace(table, hasAmounts) : undefined;
  let [first] = guess ? [] : columnsFor("bands", names, inquiry);
  if (guess) {
    const choices = [
      { value: answerFor(names, [guess[0] as number]), label: "Yes: each claim is only known to lie in its band" },
      { value: NONE, label: "No: another column holds the amounts" },
    ];
    const what = guess.map((i) => names[i as number]).join(" to ");
    const answer = inquiry.ask(
      "bands",
      `Does ${what} give bands of the claims' size?`,
      choices,
      choicesFor("bands", names, inquiry),
    );
    if (answer === undefined) return undefined;
    [first] = columnsIn(names, answer);
  }
  const [second] = columnsFor("bandEnd", names, inquiry, first === guess?.[0] ? guess?.[1] : undefined);
  if (second !== undefined) return [first, second];
  return first === undefined ? null : [first];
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

/** Counts that only rise may be running totals. So may ones that only fall, beside lower ends alone. */
function settleCumulative(counts: number[], lowerEnds: boolean, inquiry: Inquiry): number[] | undefined {
  const rise = counts.map((n, i) => n - (counts[i - 1] ?? 0));
  const fall = counts.map((n, i) => n - (counts[i + 1] ?? 0));
  const own = [rise, fall].find((steps) => steps.every((step) => step >= 0));
  if (!own || counts.length < LEAST_BANDS || new Set(counts).size === 1) return counts;
  const text = "What do the counts hold?";
  const choices = [
    { value: "no", label: `The claims of each band: ${count(sum(counts))} in all` },
    { value: "yes", label: `Running totals over the bands: ${count(sum(own))} in all` },
  ];
  const answer =
    own === rise || lowerEnds
      ? inquiry.ask("cumulative", text, choices)
      : inquiry.presume("cumulative", "Counts", choices, "no");
  return answer === undefined ? undefined : answer === "yes" ? own : counts;
}

/** What a table of bands should not have. */
function doubtsAbout(entries: Entry[], unread: number, distinct: boolean): string[] {
  const bands = entries.map(({ interval }) => interval as Interval).sort(([a], [b]) => a - b);
  const overlapping = bands.find(([low], i) => i > 0 && low < (bands[i - 1]?.[1] ?? Infinity));
  const top = bands.at(-1)?.[1];
  return [
    distinct && overlapping
      ? `The band from ${short(overlapping[0], 7)} overlaps the one before. Check their ends.`
      : "",
    unread > 0 && top
      ? `The bands end at ${short(top, 7)}. Check that no row that was left out holds larger claims.`
      : "",
  ].filter(Boolean);
}

/** A gap between two bands is closed if it exceeds this share of the band, as from 1–2 to 3–5. */
const NOTABLE_GAP = 0.01;

/** One entry for each claim, at its band's midpoint or an open band's lower end. Returns nothing while a question is open. */
export function entriesInBands(table: Table, place: Place, inquiry: Inquiry): Entry[] | undefined {
  const marks = [".", ","].map((value) => ({ value, label: value }));
  const mark = inquiry.peek("mark") && inquiry.presume("mark", "Numbers", marks, ".");
  const bands = bandsIn(table.rows, place, mark, true);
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
  const distinct = lows.size >= entries.length;
  if (columns.length === 0 && distinct && inquiry.peek("countColumn") === NONE && table.names.length > place.length) {
    inquiry.notes.push(
      "No column counts the claims in each band. Shares do not tell how many there were, so give the counts.",
    );
    return [];
  }
  const written = rows.map((row) => countIn(row, columns, Number(columns.length === 0)));
  const counts = distinct
    ? settleCumulative(
        written,
        place.length === 1 && rows.every(({ cells }) => looksLikeAmount(cells[place[0]] ?? "")),
        inquiry,
      )
    : written;
  if (!counts) return undefined;
  inquiry.notes.push(...doubtsAbout(entries, table.rows.length - entries.length, distinct));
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
