// How each claim was observed, and the user's last word on every guess.
import assert from "node:assert/strict";
import { test } from "node:test";
import { answering, read } from "./reading.mjs";

const csv = (header, rows) => `${header}\n${rows.map((row) => row.join(",")).join("\n")}\n`;
const PAID = Array.from({ length: 30 }, (_, i) => 40.5 + 13 * ((i * 7) % 30) ** 2);
const DEDUCTIBLES = PAID.map((_, i) => [500, 1000, 2500][i % 3]);

test("a deductible is added back, or truncates, as the user says", async () => {
  const file = csv(
    "Paid,Deductible",
    PAID.map((x, i) => [x, DEDUCTIBLES[i]]),
  );
  const after = await answering(file, { basis: "after" });
  assert.deepEqual([after.amounts, after.deductibles], [PAID.map((x, i) => x + DEDUCTIBLES[i]), DEDUCTIBLES]);
  const before = await answering(file, { basis: "before" });
  assert.deepEqual(
    before.amounts,
    PAID.filter((x, i) => x >= DEDUCTIBLES[i]),
  );
  assert.equal(before.leftOut.length, 30 - before.amounts.length);
  const ignored = await answering(file, { basis: "ignore" });
  assert.deepEqual([ignored.amounts, ignored.deductibles], [PAID, null]);
});

test("a limit caps the loss or the payment, whichever the claims reach", async () => {
  const capped = PAID.map((x) => Math.min(x, 5000));
  const { amounts, limits, censored } = await answering(
    csv(
      "Paid,Deductible,Limit",
      capped.map((x, i) => [x, DEDUCTIBLES[i], 5000]),
    ),
    { basis: "after" },
  );
  assert.deepEqual(
    limits,
    DEDUCTIBLES.map((d) => d + 5000),
  );
  assert.deepEqual(
    censored,
    amounts.map((_, i) => capped[i] === 5000),
  );
});

test("what is paid on an open claim is a lower limit, and what is incurred is not", async () => {
  const rows = PAID.map((x, i) => [x, i % 4 ? "Closed" : "Open"]);
  const [paid, incurred] = await Promise.all(
    ["Paid", "Incurred"].map((name) => answering(csv(`${name},Status`, rows))),
  );
  assert.deepEqual([paid.censored, incurred.censored], [PAID.map((_, i) => i % 4 === 0), null]);
  for (const { notes } of [paid, incurred]) assert.match(notes.join(), /Status/);
  assert.equal((await read(csv("Paid,Status", rows), { censored: "none" })).censored, null);
});

for (const labels of [
  ["0-1000", "1000-5000", "5000-20000", "20000+"],
  ["up to 1 000", "1 000 to 5 000", "5 000 to 20 000", "over 20 000"],
  ["(0; 1000]", "(1000; 5000]", "(5000; 20000]", "(20000; Inf)"],
  ["< 1.000", "1.000 bis 5.000", "5.000 bis 20.000", "> 20.000"],
]) {
  test(`the bands ${labels.join(", ")}`, async () => {
    const file = `Size\tClaims\n${labels.map((label, i) => `${label}\t${[3, 1, 2, 1][i]}`).join("\n")}`;
    const { intervals } = await answering(file, { bands: "Size" });
    const [a, b, c, d] = [
      [0, 1000],
      [1000, 5000],
      [5000, 20000],
      [20000, null],
    ];
    assert.deepEqual(intervals, [a, a, a, b, c, c, d]);
  });
}

test("any column, or sum of columns, takes any role", async () => {
  const file = csv(
    "Loss,Claim no,Zip,Flag",
    PAID.map((x, i) => [x, 100 + i, 2000 + (i % 5), i % 2]),
  );
  const summed = await read(file, { amount: "Loss + Claim no + Zip" });
  assert.deepEqual(
    summed.amounts,
    PAID.map((x, i) => x + 2100 + i + (i % 5)),
  );
  const recast = await read(file, { amount: "Loss", date: "Zip", status: "Flag", censored: "1" });
  assert.deepEqual([recast.years, recast.censored], [5, PAID.map((_, i) => i % 2 === 1)]);
  await assert.rejects(read(file, { amount: "Loss + Town" }), { code: "invalid", field: "answers.amount" });
});

test("the separator, the header and the decimal mark can be set", async () => {
  const file = "Loss,Town\n1,5\n2,25\n30,75\n";
  assert.deepEqual((await read(file, { separator: "none", mark: "," })).amounts, [1.5, 2.25, 30.75]);
  assert.deepEqual((await read(file, { separator: "comma", comma: "separator", amount: "Town" })).amounts, [5, 25, 75]);
  assert.deepEqual((await read("2019\n3.5\n7.25\n", { header: "none" })).amounts, [2019, 3.5, 7.25]);
});
