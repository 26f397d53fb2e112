// The made-up files, each with a trap that a real one had.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { answering } from "./reading.mjs";

const made = (name) => readFileSync(new URL(`claims/${name}`, import.meta.url));

const ASKED = {
  "incurred-then-paid.csv": { amount: "Incurred" },
  "payments-per-claim.csv": { payments: "add" },
  "currency-column.csv": { currency: "all" },
  "one-stray-date.csv": { strays: "undated" },
  "sheet-per-year.xlsx": { sheet: "2019/2020/2021" },
  "bands-counts-as-amounts.csv": { bands: "band" },
  "bands-from-to.csv": { bands: "From" },
  "count-column-missed.csv": { counts: "total" },
  "bars-and-closing-semicolon.txt": { date: "none" },
  "several-claims-a-line.txt": { layout: "numbers" },
  "right-column-not-offered.csv": { amount: "zahlung_index" },
  "sum-of-heads-not-offered.csv": { amount: "Structure + Stock + Loss of rent" },
  "payment-date-taken.csv": { date: "Tanggal Kejadian" },
  "one-year-of-reports.csv": { date: "Received" },
  "currencies-in-formats.xlsx": { currency: "CHF" },
  "filtered-with-a-subtotal.xlsx": { filtered: "all" },
  "comma-in-the-heading.txt": { comma: "number" },
};

for (const { file, count, sum, years } of JSON.parse(made("expected.json"))) {
  test(`the made-up file ${file}`, async () => {
    const claims = await answering(made(file), ASKED[file]);
    assert.deepEqual(
      [claims.amounts.length, claims.amounts.reduce((a, b) => a + b).toFixed(2)],
      [count, sum.toFixed(2)],
    );
    assert.ok(years ? Math.abs(claims.years - years) < 0.01 : claims.years === null, `${claims.years} years`);
  });
}
