import assert from "node:assert/strict";
import { test } from "node:test";
import { read } from "./reading.mjs";
import { workbook } from "./workbook.mjs";

const TEXTS = [
  "storm",
  "Total Loss",
  "Average",
  "general average",
  '"North Quay" fire',
  'hose 2"',
  '"open',
  "sum insured",
  "",
];
const NO_CLAIMS = ["", "#N/A", "n/a", "0", "pending"];

/** A random file's rows after its header, and the claims that they hold. */
function randomRegister(seed) {
  let state = seed * 7919;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const pick = (items) => items[Math.floor(uniform() * items.length)];
  const rows = [];
  const claims = [];
  let sinceTotal = [];
  for (let i = 0, length = 15 + uniform() * 60; i < length; i++) {
    const date = new Date(Date.UTC(2015, 0, 1 + 20 * i)).toISOString().slice(0, 10);
    const kind = uniform();
    if (kind < 0.1) rows.push([date, pick(TEXTS), pick(NO_CLAIMS), ""]);
    else if (kind < 0.15 && sinceTotal.length > 1) {
      rows.push([
        ...pick([
          ["Subtotal", ""],
          ["", "Total"],
          ["", ""],
        ]),
        sinceTotal.reduce((a, b) => a + b).toFixed(2),
        "",
      ]);
      sinceTotal = [];
    } else {
      const amount = Number((100 * uniform() ** -1.2).toFixed(2));
      rows.push([date, pick(TEXTS), String(amount), i > 5 ? pick(["", "250", "500"]) : ""]);
      claims.push(amount);
      sinceTotal.push(amount);
    }
  }
  return { titles: pick([[], [["Claims report"]], [["Fire"], ["Printed", "2024-02-01"]]]), rows, claims, pick };
}

test("the rows of a file are its header, its claims and the rows that are listed with a reason", async () => {
  for (let seed = 1; seed <= 400; seed++) {
    const { titles, rows, claims, pick } = randomRegister(seed);
    const all = [...titles, ["Date", "Cause", "Amount", "Deductible"], ...rows];
    const separator = pick([",", ";", "\t", "xlsx"]);
    const content = separator === "xlsx" ? workbook({ Claims: all }) : all.map((row) => row.join(separator)).join("\n");
    const { amounts, leftOut, questions } = await read(content, { basis: "ignore" });
    assert.deepEqual([questions, amounts], [[], claims], `seed ${seed}`);
    const listed = new Set(leftOut.map(({ row }) => row));
    assert.deepEqual([listed.size, 1 + amounts.length + leftOut.length], [leftOut.length, all.length], `seed ${seed}`);
    const unlisted = all.filter((_, i) => i > titles.length && !listed.has(i + 1));
    assert.deepEqual(
      unlisted.map((row) => Number(row[2])),
      claims,
      `seed ${seed}`,
    );
  }
});
