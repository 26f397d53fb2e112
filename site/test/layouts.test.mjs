// Files whose rows are not simply one claim each.
import assert from "node:assert/strict";
import { test } from "node:test";
import { answering } from "./reading.mjs";

const AMOUNTS = [120.5, 87.25, 3050, 999.75, 4321, 12.5, 250.75, 61.5];
const TOTAL = 8903.25;
const DAYS = AMOUNTS.map((_, i) => `${2018 + (i >> 1)}-0${1 + i}-15`);
const lines = (row, from = 0, to = 8) =>
  AMOUNTS.map((amount, i) => row(DAYS[i], amount, i))
    .slice(from, to)
    .join("\n");
const plain = (day, amount) => `${day},${amount}`;

const FILES = {
  "a total on top": [`Date,Loss\nAll claims,${TOTAL}\n${lines(plain)}`],
  "a total on top, and no dates": [`Cause,Loss\nAll claims,${TOTAL}\n${lines((_, x) => `fire,${x}`)}`],
  "subtotals above their groups": [
    `Date,Loss\nAll,${TOTAL}\nNorth,4257.5\n${lines(plain, 0, 4)}\n,4645.75\n${lines(plain, 4)}`,
  ],
  "a reserve and a page number below": [`Date,Loss\n${lines(plain)}\nIBNR,700\nPage,1`, { undated: "omit" }],
  "a second header in another order": [
    `Date,Loss,Limit\n${lines((day, x) => `${day},${x},9000`, 0, 4)}\nDate,Limit,Loss\n${lines((day, x) => `${day},9000,${x}`, 4)}`,
  ],
  "a column of debits and credits": [
    `Date,Amount,Side\n${lines((day, x) => `${day},${x},Dr`)}\n2020-01-01,55,Cr`,
    { sign: "debit" },
  ],
  "a claim's heads": [
    `Date,Indemnity,Medical,Expense\n${lines((day, x, i) => `${day},${x - 1.5 * i - 0.25},${i ? 1.5 * i : ""},0.25`)}`,
    { amount: "Indemnity + Medical + Expense" },
  ],
  "gross and net": [
    `Date,Gross Loss,Recoveries,Net\n${lines((day, x, i) => `${day},${x + i},${i},${x}`)}`,
    { amount: "Net" },
  ],
  "a code for an unknown amount": [`Date,Loss\n${lines(plain)}\n2020-01-01,999999999`, { nines: "omit" }],
  "blocks side by side": [
    `Date,Loss,,Date,Loss\n${lines((day, x, i) => `${day},${x},,${i < 3 ? plain(DAYS[i + 5], AMOUNTS[i + 5]) : ","}`, 0, 5)}`,
    { layout: "stack" },
  ],
  units: [`Date,Loss\n${lines((day, x) => `${day},${x > 1000 ? `$${x / 1000}K` : x}`)}`],
  "a claimant's age and a case number": [
    `CASENUM,CLMAGE,LOSS\n${lines((_, x, i) => `${5 + 31 * i},${9 + 7 * i},${x}`)}`,
  ],
  "a box of figures beside the table": [
    `Date,Loss,,Count,8\n${lines((day, x, i) => `${day},${x},,${i ? "," : `Total,${TOTAL}`}`)}`,
  ],
  "a claim's number on its first row only": [
    `Dossier,Date,Paid\n${lines((day, x, i) => `A${i},${day},${x - 2}\n,,2`)}`,
    { payments: "add" },
  ],
  "valuations with the newest first": [
    `CLM_NBR,Date,Incurred\n${lines((day, x, i) => `A${i},${day},${x}\nA${i},${day},5`)}`,
    { payments: "first" },
  ],
};

for (const [name, [content, answers]] of Object.entries(FILES))
  test(`a file with ${name} gives its claims`, async () => {
    assert.deepEqual((await answering(content, answers)).amounts, AMOUNTS);
  });

const YEARS = [2018, 2018, 2019, 2019, 2020, 2020, 2021, 2021];
const YEARLY = {
  "a column for each year": [
    `2018,2019,2020,2021\n${[0, 1].map((odd) => AMOUNTS.filter((_, i) => i % 2 === odd)).join("\n")}`,
    { layout: "stack" },
  ],
  "each year written once": [`Year,Loss\n${lines((_, x, i) => `${i % 2 ? "" : YEARS[i]},${x}`)}`, { undated: "above" }],
  "years as headings": [
    `Year,Loss\n${lines((_, x, i) => `${i % 2 ? "" : `${YEARS[i]},\n`},${x}`)}`,
    { undated: "above" },
  ],
  "milliseconds since 1970": [`Date,Loss\n${lines((day, x) => `${Date.parse(day)},${x}`)}`],
};

for (const [name, [content, answers]] of Object.entries(YEARLY))
  test(`a file with ${name} gives each claim its year`, async () => {
    const { amounts, claimYears } = await answering(content, answers);
    assert.deepEqual([amounts, claimYears], [AMOUNTS, YEARS]);
  });

test("fiscal years are no months", async () => {
  const { years } = await answering("Year,Loss\n2008-09,5.5\n2009-10,70.25\n2010-11,3\n");
  assert.equal(years, 3);
});

test("a vehicle's year and a date of hire do not date the claims", async () => {
  const cars = `Year,Make,Loss\n${lines((_, x, i) => `${YEARS[i]},Ford,${x}`)}`;
  assert.equal((await answering(cars, { date: "none" })).years, null);
  assert.equal((await answering(`Date of Hire,Loss\n${lines(plain)}`)).years, null);
});

test("a column of counts repeats or splits an amount", async () => {
  const grouped = "Loss,Number of claims\n100.5,3\n250,1\n900,0\n";
  assert.deepEqual((await answering(grouped, { counts: "each" })).amounts, [100.5, 100.5, 100.5, 250]);
  assert.deepEqual((await answering(grouped, { counts: "total" })).amounts, [33.5, 33.5, 33.5, 250]);
});
