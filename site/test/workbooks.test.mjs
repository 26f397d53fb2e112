import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { strFromU8, unzipSync, zipSync } from "fflate";
import { answering, read } from "./reading.mjs";
import { workbook } from "./workbook.mjs";

const made = (name) => readFileSync(new URL(`claims/${name}`, import.meta.url));
const LOSSES = Array.from({ length: 12 }, (_, i) => 100.25 * (i + 1) ** 2);

// Each month of 2021 has a loss. Every fourth is in francs, May and June are hidden, and a SUM covers the first half.
for (const name of ["libreoffice.xls", "libreoffice.ods"]) {
  test(`${name} keeps its currencies, months, hidden rows and formulas`, async () => {
    const all = await answering(made(name), { filtered: "all", currency: "all" });
    assert.deepEqual([all.amounts, all.years, all.leftOut.map(({ reason }) => reason)], [LOSSES, 1, ["a total"]]);
    const some = await answering(made(name), { filtered: "shown", currency: "EUR" });
    assert.deepEqual(
      some.amounts,
      [0, 1, 2, 6, 8, 9, 10].map((i) => LOSSES[i]),
    );
  });
}

test("a flat OpenDocument file, Excel's XML and a web page are workbooks too", async () => {
  const flat = strFromU8(unzipSync(made("libreoffice.ods"))["content.xml"]).replaceAll(
    "office:document-content",
    "office:document",
  );
  const cell = (type, value) => `<Cell><Data ss:Type="${type}">${value}</Data></Cell>`;
  const xml = `<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet ss:Name="A"><Table>
    <Row>${cell("String", "Loss")}</Row>${LOSSES.map((x) => `<Row>${cell("Number", x)}</Row>`).join("")}</Table></Worksheet></Workbook>`;
  const page = `<html><TABLE><tr><th>Text<th>Loss${LOSSES.map((x) => `<tr><td>a &amp; <b>b</b><td>${x}&nbsp;&euro;`).join("")}</TABLE>`;
  for (const content of [flat, xml, page])
    assert.deepEqual((await read(content, { filtered: "all", currency: "all" })).amounts, LOSSES);
});

test("a missing part is damage, and not emptiness", async () => {
  const parts = unzipSync(made("capital-in-a-part-name.xlsx"));
  for (const lacking of [/sharedstrings/i, /worksheets\/.*xml$/i]) {
    const rest = Object.entries(parts).filter(([path]) => !lacking.test(path));
    assert.ok(rest.length < Object.keys(parts).length);
    await assert.rejects(read(zipSync(Object.fromEntries(rest))), { code: "invalid" });
  }
});

test("a SUM across a row is an amount, and one down its column a total", async () => {
  const rows = [["Loss"], ...LOSSES.map((x) => [x]), [777.5]];
  for (const [formula, count] of [
    ["SUBTOTAL(9,A2:A5)", 12],
    ["SUMIF(B2:B13,1,A2:A13)", 12],
    ["SUM(B14:C14)", 13],
  ]) {
    const content = workbook({ Claims: rows }, {}, (sheet) => sheet.replace("<v>777.5", `<f>${formula}</f><v>777.5`));
    assert.equal((await read(content)).amounts.length, count);
  }
});

test("a damaged xls file ends in claims or in a clear error", async () => {
  let state = 1;
  const below = (n) => {
    state = (state * 48271) % 2147483647;
    return state % n;
  };
  const outcomes = new Set();
  for (let trial = 0; trial < 1500; trial++) {
    const bytes = Buffer.from(made(trial % 2 ? "old-excel.xls" : "libreoffice.xls"));
    // Small numbers make sectors point at each other.
    for (let change = 0; change <= trial % 4; change++)
      bytes[8 + below(bytes.length - 8)] = below(trial % 3 ? 16 : 256);
    outcomes.add(
      await read(bytes).then(
        ({ amounts }) => amounts.every(Number.isFinite),
        ({ code }) => code,
      ),
    );
  }
  outcomes.delete("limit");
  assert.deepEqual(outcomes, new Set([true, "invalid"]));
});
