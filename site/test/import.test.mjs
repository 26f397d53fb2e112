import assert from "node:assert/strict";
import { test } from "node:test";
import { Reader, readBytes } from "../../.cache/units.mjs";
import { workbook } from "./workbook.mjs";

const AMOUNTS = [1234.5, 87.25, 1050000, 999.125, 4321, 12.5, 30250.75];
const DAYS = ["2019-01-03", "2019-02-14", "2019-07-04", "2020-03-21", "2020-11-30", "2021-05-06", "2021-12-29"];
const rows = (date, amount, separator) => DAYS.map((day, i) => date(day) + separator + amount(AMOUNTS[i])).join("\n");
const same = String;
const local = (locale, options) => (value) => value.toLocaleString(locale, { maximumFractionDigits: 3, ...options });
const spelt = (locale, options) => (day) => new Date(day).toLocaleDateString(locale, { timeZone: "UTC", ...options });
const quoted = (format) => (value) => `"${format(value)}"`;
const clean = `Date,Loss\n${rows(same, same, ",")}\n`;

async function read(content, choices = {}) {
  const reader = new Reader();
  await reader.open(await readBytes(new Blob([content])));
  return reader.read(choices);
}

const FORMS = {
  clean,
  "a byte-order mark and CRLF": `\ufeff${clean.replaceAll("\n", "\r\n")}`,
  "UTF-16": Buffer.from(`\ufeff${clean.replaceAll(",", "\t")}`, "utf16le"),
  "UTF-16, big-endian and unmarked": Buffer.from(clean, "utf16le").swap16(),
  "Windows-1252": Buffer.from(`Dato;Beløb\n${rows(same, (x) => `${local("da")(x)} kr.`, ";")}`, "latin1"),
  "semicolons and decimal commas": `Datum;Betrag\n${rows(spelt("de"), local("de"), ";")}`,
  "a declared separator": `sep=;\nDate;Loss\n${rows(same, same, ";")}`,
  "dollars and American dates": `Date,Loss\n${rows(
    spelt("en-US"),
    quoted((x) => `$${local("en")(x)}`),
    ",",
  )}`,
  "French spaces and month names": `Date\tMontant\n${rows(spelt("fr", { dateStyle: "long" }), (x) => `${local("fr")(x)} EUR`, "\t")}`,
  "Swiss apostrophes": `Date;Loss\n${rows(same, (x) => `CHF ${local("de-CH")(x)}`, ";")}`,
  "Indian grouping": `Date,Loss\n${rows(quoted(spelt("en-US", { dateStyle: "medium" })), quoted(local("en-IN")), ",")}`,
  "times of day": `Date,Loss\n${rows((day) => `${day}T10:30:00Z`, same, ",")}`,
  "compact dates": `Date,Loss\n${rows((day) => day.replaceAll("-", ""), same, ",")}`,
  "spreadsheet day numbers": `Date,Loss\n${rows((day) => new Date(day) / 864e5 + 25569, same, ",")}`,
  "a title": `Fire claims 2019\nPrinted,2022-01-05\n\n${clean}`,
  "no header": rows(same, same, ","),
  "blank and total rows": `${clean.replace("\n2020", "\n,\n\n2020")}Total,1086925.125\n`,
  "an unlabelled total": `${clean},1086925.125\n`,
  "claim numbers first and last": `Claim no,Date,Amount,Policy ID\n${DAYS.map((day, i) => `${900 + 7 * i},${day},${AMOUNTS[i]},${55 * i + 5}`).join("\n")}`,
  xlsx: workbook({
    Notes: [["Read me"]],
    Claims: [["Claims"], ["Date", "Loss"], ...DAYS.map((day, i) => [new Date(day), AMOUNTS[i]])],
  }),
};

for (const [name, content] of Object.entries(FORMS)) {
  test(`a file with ${name} reads like the clean one`, async () => {
    const { amounts, span, choices, questions } = await read(content);
    assert.deepEqual([JSON.parse(amounts), span.from, span.to], [AMOUNTS, DAYS[0], DAYS.at(-1)]);
    assert.deepEqual(
      questions.filter(({ key }) => !choices[key]),
      [],
    );
  });
}

test("one column, with either decimal mark", async () => {
  for (const format of [same, local("en"), local("de")]) {
    assert.deepEqual(JSON.parse((await read(`Loss\n${AMOUNTS.map(format).join("\n")}`)).amounts), AMOUNTS);
  }
});

test("a bare year covers the whole year, with or without a header or a gap", async () => {
  for (const start of ["year,size\n", "", "year,size\n1990,\n"]) {
    const { span, amounts } = await read(`${start}1990,7898\n1991,7487\n1990,5000\n1993,6001\n`);
    assert.deepEqual([span.from, span.to, JSON.parse(amounts)], ["1990-01-01", "1993-12-31", [7898, 7487, 5000, 6001]]);
  }
});

test("what is ambiguous is asked about, and the answer is followed", async () => {
  const thousands = "Date;Loss\n03/04/2020;1,234\n05/06/2020;2,500\n";
  assert.deepEqual(await read(thousands).then(({ count, questions }) => [count, questions[0].key]), [0, "mark"]);
  const asked = await read(thousands, { mark: "," });
  assert.deepEqual([asked.amounts, asked.span, asked.questions[1].key], ["[1.234,2.5]", undefined, "order"]);
  const settled = await read(thousands, { mark: ".", order: "month" });
  assert.deepEqual([settled.amounts, settled.span.from], ["[1234,2500]", "2020-03-04"]);
  assert.equal((await read("12,5\n7,25\n")).questions[0].key, "comma");
  assert.equal((await read("12,5\n7,25\n", { comma: "number" })).amounts, "[12.5,7.25]");
});

test("every row that is left out is listed with its reason", async () => {
  const odd = ["0", "-5", "(7.5)", "n/a", "", "2 Mio", "1,234.5"].map((cell) => `2020-01-01,${cell}\n`).join("");
  const { count, leftOut } = await read(`${clean}${odd}Total,9\n`);
  const reasons = [
    "zero",
    "negative",
    "negative",
    "not a number",
    "no amount",
    "not a number",
    "more cells than columns",
    "a total",
  ];
  assert.deepEqual(
    [count, leftOut.map(({ row, reason }) => [row, reason])],
    [7, reasons.map((reason, i) => [9 + i, reason])],
  );
});

test("what cannot be read is refused with the cause", async () => {
  await assert.rejects(read(""), /empty/);
  await assert.rejects(read("Name,Town\nAda,Oslo\n"), /No column/);
  await assert.rejects(read(`${clean}2020-01-01,"5\n${clean}`), /Row 9 opens a quotation mark/);
  await assert.rejects(read(Buffer.from("PK\x03\x04 and nothing else")), /damaged workbook/);
  await assert.rejects(read(new Uint8Array(101 * 2 ** 20)), /100 MB/);
  await assert.rejects(
    read(workbook({ A: [[1]] }, { "xl/padding.xml": new Uint8Array(101 * 2 ** 20) })),
    /Unpacked.*100 MB/,
  );
});
