// Tells a row that sums others up from a claim whose text only says "Total loss" or "Average".
import { looksLikeAmount } from "./amounts.ts";
import { type Column, hintOf } from "./columns.ts";
import { looksLikeDate } from "./dates.ts";
import type { Entry } from "./entries.ts";
import { SAMPLED_ROWS } from "./layout.ts";
import { commonest, spread } from "./sheet.ts";

const WORDS =
  "(?:grand |sub-? ?|zwischen)?(?:totals?|totaa?le?|sum|summe|somme|suma|gesamt\\w*|i alt|average|avg|mean|median|mittelwert|moyenne|count|anzahl|min|minimum|max|maximum|st(?:d|andard)?\\.? ?dev\\w*|合计|合計)";
const SUMMARY = new RegExp(`(?<!\\p{L})${WORDS}(?!\\p{L})`, "iu");
/** Such as "Total:" or "2019 total". */
const BARE_SUMMARY = new RegExp(`^\\P{L}*(Q\\d )?${WORDS}( for| of| Q\\d)?\\P{L}*$`, "iu");

export const isSummaryLabel = (cell: string): boolean => SUMMARY.test(cell) || /^all\b/i.test(cell);

const SUM = /tota|s[uo]m|gesamt|i alt|合/i;

/** A printed total may be rounded. */
const ROUNDING = 1e-4;
/** Without a label, a sum of fewer rows than this may be chance. */
const LEAST_SUMMED = 5;
/** The rows at the end that may be a footer without a label. */
const FOOTER_ROWS = 5;

class Running {
  sum = 0;
  count = 0;
  largest = 0;

  add(amount: number): void {
    this.sum += amount;
    this.count++;
    this.largest = Math.max(this.largest, Math.abs(amount));
  }

  sumsTo(amount: number, leastCount: number): boolean {
    return this.count >= leastCount && Math.abs(amount - this.sum) <= ROUNDING * Math.abs(this.sum);
  }
}

const labelIn = (cells: string[]): number =>
  cells.findIndex((cell) => (cell.charCodeAt(0) > 57 || cell.includes(" ") ? SUMMARY.test(cell) : false));

/** The entries that are totals or other summaries. */
export function summariesAmong(entries: Entry[], date?: Column): Set<Entry> {
  const sample = spread(entries, SAMPLED_ROWS).map(({ row }) => row.cells);
  const usuallyFilled = commonest(sample.map((cells) => cells.filter(Boolean).length)) ?? 0;
  const hint = hintOf(date?.name ?? "");
  const written = new Set(date ? entries.map(({ row }) => row.cells[date.index] ?? "") : []);
  const noDates = new Set([...written].filter((cell) => !looksLikeDate(cell, hint)));
  const isUndated = ({ row }: Entry): boolean => noDates.has(row.cells[date?.index ?? 0] ?? "");
  const isSparse = ({ row }: Entry): boolean => row.cells.filter(Boolean).length < usuallyFilled;
  const valueColumns = new Set(
    (sample[0] ?? [])
      .map((_, i) => i)
      .filter((i) => {
        const values = sample.filter(({ [i]: cell = "" }) => looksLikeAmount(cell) || looksLikeDate(cell));
        return values.length > sample.length / 2;
      }),
  );
  const labels = entries.map(({ row }) => labelIn(row.cells));
  const lastPlain = labels.lastIndexOf(-1);
  const labelOf = (at: number): string | undefined => entries[at]?.row.cells[labels[at] ?? -1];
  // A label that stands on an ordinary row in the body is a category.
  const categories = new Set(
    entries.flatMap((entry, at) =>
      labelOf(at) && at < lastPlain && !isUndated(entry) && !isSparse(entry) ? [labelOf(at)] : [],
    ),
  );

  const summaries = new Set<Entry>();
  const all = new Running();
  let sinceLast = new Running();
  /** A total may also stand above its rows: those up to the next that is marked like it, or all that are not. */
  const isMarked = (at: number): boolean =>
    isUndated(entries[at] as Entry) || (labels[at] !== -1 && !categories.has(labelOf(at)));
  const heads = (at: number): boolean => {
    const below = new Running();
    const amount = entries[at]?.amount ?? 0;
    for (let next = at + 1; next < entries.length; next++) {
      if (!isMarked(next)) below.add(entries[next]?.amount ?? 0);
      else if (at > 0 || below.sumsTo(amount, 2)) break;
    }
    return below.sumsTo(amount, isMarked(at) ? 2 : LEAST_SUMMED);
  };
  const isSummary = (entry: Entry, at: number): boolean => {
    if ((isMarked(at) || (at === 0 && !date)) && heads(at)) return true;
    const label = labelOf(at);
    const adds = (leastCount: number): boolean =>
      all.sumsTo(entry.amount, leastCount) || sinceLast.sumsTo(entry.amount, leastCount);
    if (label === undefined) {
      if (!adds(2)) return false;
      const atEnd = at >= entries.length - FOOTER_ROWS || entries[at + 1]?.row.sheet !== entry.row.sheet;
      return isUndated(entry) || (adds(LEAST_SUMMED) && (atEnd || isSparse(entry)));
    }
    const bare = BARE_SUMMARY.test(label);
    const ofSum = SUM.test(label);
    if (valueColumns.has(labels[at] ?? -1) || adds(bare && ofSum ? 1 : 2)) return true;
    if (categories.has(label)) return false;
    // The sum may be off, where it holds rows that are no claims. But it is no less than its parts.
    const couldBeSum = ofSum && Math.abs(entry.amount) >= sinceLast.largest;
    const closesBlock = at > lastPlain || summaries.has(entries[at - 1] as Entry);
    if (bare)
      return (couldBeSum && (isUndated(entry) || isSparse(entry))) || (closesBlock && (!date || isUndated(entry)));
    return couldBeSum && isUndated(entry) && at > lastPlain;
  };
  for (const [at, entry] of entries.entries()) {
    if (entry.row.sheet !== entries[at - 1]?.row.sheet) sinceLast = new Running();
    if (isSummary(entry, at)) {
      summaries.add(entry);
      sinceLast = new Running();
    } else {
      all.add(entry.amount);
      sinceLast.add(entry.amount);
    }
  }
  return summaries;
}
