// Which claims are still open, or are marked as censored. Such a loss is at least its amount.
import { count } from "../model/format.ts";
import { looksLikeDate } from "./dates.ts";
import type { Entry } from "./entries.ts";
import type { Inquiry } from "./inquiry.ts";
import { SAMPLED_ROWS, type Table } from "./layout.ts";
import { meaningOfFlag, namesEstimate } from "./names.ts";
import { columnsFor, NONE, unusedColumns } from "./roles.ts";
import { spread } from "./sheet.ts";

const OPEN =
  /^(re-?)?(open(ed)?|pending|outstanding|ongoing|unsettled|censored|offen|ouvert|en cours|abierto|aperto|[åö]p+en)$/;
const CLOSED =
  /^(re-?)?(closed?|settled|final|finali[sz]ed|paid|uncensored|observed|exact|geschlossen|erledigt|clos|ferm[eé]|cerrado|chiuso)\b/;
const YES = /^(1|y|yes|true|t|x|ja|j|oui)$/;
const NO = /^(0|n|no|false|f|nein|non|)$/;
/** A column with more values than this is no status. */
const MOST_STATES = 12;
const AND = ", ";

const DATE = "a date";

function stateOf({ row, latest }: Entry, column: number): string {
  const cell = ((latest ?? row).cells[column] ?? "").toLowerCase().replace(/^([01])[.,]0+$/, "$1");
  return /\d.*\d.*\d/.test(cell) && looksLikeDate(cell) ? DATE : cell;
}

/** The states that mean "censored", or nothing if the column holds none, or "unclear" for a flag that may point either way. */
function openStates(entries: Entry[], column: number, name: string): string[] | "unclear" | undefined {
  const states = [...new Set(entries.map((entry) => stateOf(entry, column)))];
  const meaning = meaningOfFlag(name);
  if (states.length > MOST_STATES) return undefined;
  const [open, closed] = [OPEN, CLOSED].map((words) => states.filter((state) => words.test(state))) as [
    string[],
    string[],
  ];
  if (open.length + closed.length === states.length && open.length > 0 && (meaning || closed.length > 0)) return open;
  // Beside words that are known, any other may mean an open claim. So may the lack of a closing date.
  const known = open.length + closed.length > 0 && !states.includes("paid");
  if (states.length > 1 && closed.length < states.length && (known || (meaning === "closed" && states.includes(DATE))))
    return "unclear";
  if (meaning && states.toSorted().join() === "c,o") return ["o"];
  if (!meaning || states.length < 2 || !states.every((state) => YES.test(state) || NO.test(state))) return undefined;
  // The claims at their limits show which way a flag points.
  const atLimits = [...new Set(entries.filter(({ censored }) => censored).map((entry) => stateOf(entry, column)))];
  if (meaning === "either") return atLimits.length === 1 ? atLimits : "unclear";
  return states.filter((state) => YES.test(state) === (meaning === "open"));
}

/** Returns nothing while the question is open. */
export function settleStatus(entries: Entry[], { names }: Table, inquiry: Inquiry): Entry[] | undefined {
  const sample = spread(entries, SAMPLED_ROWS);
  const guess = unusedColumns(names, inquiry).find((i) => openStates(sample, i, names[i] ?? ""));
  const [column] = columnsFor("status", names, inquiry, guess);
  if (column === undefined) return entries;
  const name = names[column] ?? "";
  const found = openStates(entries, column, name);
  const states = [...new Set(entries.map((entry) => stateOf(entry, column)))].slice(0, MOST_STATES);
  const unsettled = states.filter((state) => !CLOSED.test(state) && state !== DATE);
  const given = inquiry.peek("censored")?.split(AND) ?? [];
  const offered = [
    Array.isArray(found) ? found : [],
    unsettled.length < states.length ? unsettled : [],
    ...states.map((state) => [state]),
    given.every((state) => states.includes(state)) ? given : [],
  ];
  const readings = new Map(offered.filter(({ length }) => length > 0).map((some) => [some.join(AND) || "empty", some]));
  const within = (some: string[]): number => entries.filter((entry) => some.includes(stateOf(entry, column))).length;
  const choices = [...readings].map(([value, some]) => ({
    value,
    label: `Where ${name} is ${value}: ${count(within(some))} claims`,
  }));
  choices.push({ value: NONE, label: "None: every amount is final" });
  // An open claim's incurred amount is an estimate of its whole cost, and not a lower limit.
  const estimated = namesEstimate(inquiry.peek("amount") ?? "") && !/cens/i.test(name);
  const plain = estimated ? NONE : Array.isArray(found) && (found.join(AND) || "empty");
  const answer = plain
    ? inquiry.presume("censored", "Censored", choices, plain)
    : inquiry.ask("censored", "Which claims are only known to be at least their amount?", choices);
  if (answer === undefined) return undefined;
  const open = readings.get(answer);
  if (open)
    inquiry.notes.push(
      `Claims whose ${name} is ${answer}, which count as at least their amount: ${count(within(open))}.`,
    );
  else if (estimated)
    inquiry.notes.push(
      `${name} marks open claims. Their amounts include the reserves, so they were taken as they are.`,
    );
  return open
    ? entries.map((entry) => (open.includes(stateOf(entry, column)) ? { ...entry, censored: true } : entry))
    : entries;
}
