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

const FOUR_BANDS = [
  [0, 1000],
  [1000, 5000],
  [5000, 20000],
  [20000, null],
];

for (const labels of [
  ["<1k", "1-5k", "5-20k", ">20k"],
  ["<= 1000", "<= 5000", "<= 20000", "> 20000"],
  ["menos de 1000", "1000-5000", "5000-20000", "más de 20000"],
  ["A. 0-1000", "B. 1000-5000", "C. 5000-20000", "larger"],
  ["0-1000", "1000-5000", "5000-20000", "20000-999999999"],
]) {
  test(`the neighbours tell the ends of ${labels.join(", ")}`, async () => {
    const file = `Size;Claims\n${labels.map((label, i) => `${label};${[2, 3, 1, 2][i]}`).join("\n")}\nTotal;8`;
    const { intervals } = await answering(file, { bands: "Size" });
    assert.deepEqual([intervals.length, [0, 2, 5, 6].map((i) => intervals[i])], [8, FOUR_BANDS]);
  });
}

test("running totals, one end alone, and shares", async () => {
  const table = (head, ends, counts) =>
    csv(
      head,
      ends.map((end, i) => [end, counts[i]]),
    );
  const upTo = await read(table("Up to,Claims", [1000, 5000, 20000, "inf"], [1, 2, 3, 4]), {
    comma: "separator",
    bandEnd: "Up to",
    cumulative: "yes",
  });
  const from = await read(table("From,Claims", [0, 1000, 5000, 20000], [4, 3, 2, 1]), {
    comma: "separator",
    bands: "From",
    cumulative: "yes",
  });
  assert.deepEqual([upTo.intervals, from.intervals], [FOUR_BANDS, FOUR_BANDS]);
  const shares = await read(table("Size,Share", ["0-10", "10-20", "20-50"], ["50.5%", "30%", "19.5%"]), {
    bands: "Size",
  });
  assert.deepEqual([shares.amounts, /No column counts/.test(shares.notes)], [[], true]);
});

test("an open claim shows in many ways, and a doubtful one is asked about", async () => {
  const open = PAID.map((_, i) => i % 3 === 0);
  const file = (name, ofOpen, ofClosed) =>
    csv(
      `Paid,${name}`,
      PAID.map((x, i) => [x, open[i] ? ofOpen[i % 2] : ofClosed]),
    );
  for (const [content, answers] of [
    [file("Not closed", [1, 1], 0), {}],
    [file("State", ["Open", "In court"], "Closed"), { censored: "open, in court" }],
    [file("Estado", ["Pendiente", "Pendiente"], "Cerrado"), { censored: "pendiente" }],
    [file("Closed date", ["", ""], "2020-01-31"), { censored: "empty" }],
    [
      csv(
        "Paid",
        PAID.map((x, i) => [open[i] ? [`>${x}`, `${x}+`][i % 2] : x]),
      ),
      {},
    ],
  ])
    assert.deepEqual((await answering(content, answers)).censored, open);
});

test("terms that cannot be used, or are not, are pointed out", async () => {
  const notesOf = async (name, values, answers) =>
    String(
      (
        await read(
          csv(
            `Paid,${name}`,
            PAID.map((x, i) => [x, values[i % 2]]),
          ),
          answers,
        )
      ).notes,
    );
  assert.match(await notesOf("SIR", [500, 1000]), /SIR was not used/);
  assert.match(await notesOf("Deductible", ["1%", "2%"]), /no deductible was used/);
  assert.match(await notesOf("Limit", [10, 25], { limit: "Limit" }), /another unit/);
  const merged = csv(
    "Paid,Deductible",
    PAID.map((x, i) => [x, i % 15 ? "" : 500 + 100 * i]),
  );
  const { deductibles } = await answering(merged, { blanks: "above", basis: "after" });
  assert.deepEqual(
    deductibles,
    PAID.map((_, i) => (i < 15 ? 500 : 2000)),
  );
});

test("a pasted list keeps its groups of thousands, and its first and last number", async () => {
  for (const list of [
    "7,441 13,173 1,029\n2,580 9,871 7,612\n2,031 4,042",
    "x <- c(7441, 13173, 1029,\n2580, 9871, 7612,\n2031, 4042)",
  ])
    assert.deepEqual(
      (await read(list, { layout: "numbers", mark: "." })).amounts,
      [7441, 13173, 1029, 2580, 9871, 7612, 2031, 4042],
    );
});
