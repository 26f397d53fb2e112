// What a column can be used for. Ruin guesses each role, and the user can give it to any column.
import type { Choice, Inquiry, Key } from "./inquiry.ts";

export const NONE = "none";
const PLUS = " + ";

/** The roles by their keys. One that `adds` may be the sum of several columns. */
export const ROLES = {
  amount: { label: "Amount", adds: true },
  date: { label: "Date", adds: false },
  countColumn: { label: "Number of claims", adds: true },
  deductible: { label: "Deductible", adds: true },
  limit: { label: "Policy limit", adds: true },
  status: { label: "Open or censored", adds: false },
  bands: { label: "Band, or its lower end", adds: false },
  bandEnd: { label: "Band's upper end", adds: false },
  claimNumber: { label: "Claim number", adds: false },
  currencyColumn: { label: "Currency", adds: false },
} as const satisfies Partial<Record<Key, { label: string; adds: boolean }>>;

export type Role = keyof typeof ROLES;

export const isRole = (key: string): key is Role => Object.hasOwn(ROLES, key);

/** The answer that stands for some columns. */
export const answerFor = (names: string[], columns: number[]): string =>
  columns.map((i) => names[i]).join(PLUS) || NONE;

/** The columns that an answer such as "Paid + Reserve" stands for. It is empty unless all are known. */
export function columnsIn(names: string[], answer = ""): number[] {
  const columns: number[] = [];
  for (let rest = answer + PLUS; rest; ) {
    // A name may hold a plus itself, so the longest that fits is taken.
    const [name] = names.filter((each) => rest.startsWith(each + PLUS)).sort((a, b) => b.length - a.length);
    if (name === undefined || columns.includes(names.indexOf(name))) return [];
    columns.push(names.indexOf(name));
    rest = rest.slice(name.length + PLUS.length);
  }
  return columns;
}

/** Every answer that a role admits: no column, each one, and the sum that was given or guessed. */
export function choicesFor(role: Role, names: string[], inquiry: Inquiry, guess: number[] = []): Choice[] {
  const sums = ROLES[role].adds ? [columnsIn(names, inquiry.peek(role)), guess].filter(({ length }) => length > 1) : [];
  const values = new Set([...names, ...sums.map((columns) => answerFor(names, columns))]);
  return [{ value: NONE, label: "None" }, ...[...values].map((value) => ({ value, label: value }))];
}

/** The columns with a role: the guess, unless the user says otherwise. A guess below 0 is none. */
export function columnsFor(role: Role, names: string[], inquiry: Inquiry, guess = -1): number[] {
  const plain = answerFor(names, guess < 0 ? [] : [guess]);
  return columnsIn(names, inquiry.presume(role, ROLES[role].label, choicesFor(role, names, inquiry), plain));
}

/** The columns that have no role so far, and are given none later. */
export function unusedColumns(names: string[], inquiry: Inquiry): number[] {
  const used = Object.keys(ROLES).flatMap((role) => columnsIn(names, inquiry.peek(role as Role)));
  return names.map((_, i) => i).filter((i) => !used.includes(i));
}
