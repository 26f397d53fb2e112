// Numbers that stand for "unknown".
import { max } from "d3-array";
import { count, short } from "../model/format.ts";
import { type Entry, tally } from "./entries.ts";
import type { Inquiry } from "./inquiry.ts";

const NINES = /^9{5,}(\.9+)?$/;
/** A run of nines that is so many times every other amount may stand for "unknown". */
const FAR_ABOVE = 3;

/** Returns nothing while the question is open. */
export function settleNines(entries: Entry[], inquiry: Inquiry): Entry[] | undefined {
  const isNines = ({ amount }: Entry): boolean => Math.abs(amount) >= 99_999 && NINES.test(String(Math.abs(amount)));
  if (!entries.some(isNines)) return entries;
  const largest = max(entries, (entry) => (isNines(entry) ? 0 : Math.abs(entry.amount))) ?? 0;
  const isCode = (entry: Entry): boolean => isNines(entry) && Math.abs(entry.amount) > FAR_ABOVE * largest;
  const [codes, others] = [entries.filter(isCode), entries.filter((entry) => !isCode(entry))];
  if (codes.length === 0) return entries;
  const text = `The amount ${short(codes[0]?.amount ?? 0, 15)} stands in ${count(codes.length)} of the rows, far above the rest. What is it?`;
  const answer = inquiry.ask("nines", text, [
    { value: "omit", label: `A code for an unknown amount, to be left out: ${tally(others)}` },
    { value: "real", label: `A real amount: ${tally(entries)}` },
  ]);
  if (answer !== "omit") return answer ? entries : undefined;
  for (const { row } of codes) inquiry.leaveOut(row, "a code for an unknown amount");
  return others;
}
