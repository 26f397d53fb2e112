import { count, short } from "../model/format.ts";
import type { Imported } from "../reader/reader.ts";

export function leftOutInWords({ leftOutCounts }: Imported): string {
  const counts = Object.entries(leftOutCounts);
  const total = counts.reduce((sum, [, n]) => sum + n, 0);
  if (total === 0) return "No row was left out.";
  return `Rows left out: ${count(total)} (${counts.map(([reason, n]) => `${reason}: ${count(n)}`).join(", ")})`;
}

export const claimsInWords = ({ claims: { amounts, years }, span }: Imported): string =>
  `${count(amounts.length)} claims${span ? `, from ${span.from} to ${span.to}: ${short(years ?? 0, 3)} years` : ""}.`;
