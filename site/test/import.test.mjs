import assert from "node:assert/strict";
import { test } from "node:test";
import { answering, read } from "./reading.mjs";
import { workbook } from "./workbook.mjs";

const AMOUNTS = [1234.5, 87.25, 1050000, 999.125, 4321, 12.5, 30250.75];
const DAYS = ["2019-01-03", "2019-02-14", "2019-07-04", "2020-03-21", "2020-11-30", "2021-05-06", "2021-12-29"];
const rows = (date, amount, separator) => DAYS.map((day, i) => date(day) + separator + amount(AMOUNTS[i])).join("\n");
const same = String;
const local = (locale, options) => (value) => value.toLocaleString(locale, { maximumFractionDigits: 3, ...options });
const spelt = (locale, options) => (day) => new Date(day).toLocaleDateString(locale, { timeZone: "UTC", ...options });
const quoted = (format) => (value) => `"${format(value)}"`;
const clean = `Date,Loss\n${rows(same, same, ",")}\n`;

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
  "a ledger's brackets": `Date,Loss\n${rows(same, (x) => `(${x})`, ",")}`,
  "a ledger's trailing minus": `Date;Loss\n${rows(same, (x) => `${x}-`, ";")}`,
  "R's row names and quoted spaces": `"date" "town" "loss"\n${DAYS.map((day, i) => `"r${i}" ${day} "Old Town, east" ${AMOUNTS[i]}`).join("\n")}`,
  "R's row names and tabs": `date\tloss\n${DAYS.map((day, i) => `${2 * i + 1}\t${day}\t${AMOUNTS[i]}`).join("\n")}`,
  "a cell of several lines": `Date,Loss,Text\n${rows(same, (x) => `${x},"wind,\nrain, and ""hail"""`, ",")}`,
  "undoubled quotation marks": `Date,Loss,Text\n${rows(same, (x) => `${x},"the "North" quay, east"`, ",")}`,
  "a mark that opens in one row and closes in another": `Date,Loss,Text\n${rows(same, (x) => `${x},${x < 100 ? '"storm' : 'hose 2"'}`, ",")}`,
  "a limit, a flag and a date of birth": `DateOfBirth,Date,AmountPaid,Limit,ClaimFlag\n${rows(
    (day) => `1950-01-01,${day}`,
    (x) => `${x},${Math.ceil(x) * 3},1`,
    ",",
  )}`,
  "cells without a place, and prefixed names": workbook(
    { Claims: [["Date", "Loss"], ...DAYS.map((day, i) => [new Date(day), AMOUNTS[i]])] },
    {},
    (xml) => xml.replace(/ r="\w+"/g, "").replace(/<(\/?)/g, "<$1x:"),
  ),
  xlsx: workbook({
    Notes: [["Read me"]],
    Claims: [["Claims"], ["Date", "Loss"], ...DAYS.map((day, i) => [new Date(day), AMOUNTS[i]])],
  }),
};

for (const [name, content] of Object.entries(FORMS)) {
  test(`a file with ${name} reads like the clean one`, async () => {
    const { amounts, span } = await answering(content);
    assert.deepEqual([amounts, span.from, span.to], [AMOUNTS, DAYS[0], DAYS.at(-1)]);
  });
}

test("one column, with either decimal mark", async () => {
  for (const format of [same, local("en"), local("de")]) {
    assert.deepEqual((await read(`Loss\n${AMOUNTS.map(format).join("\n")}`)).amounts, AMOUNTS);
  }
});

test("a bare year covers the whole year, with or without a header or a gap", async () => {
  for (const start of ["year,size\n", "", "year,size\n1990,\n"]) {
    const { span, amounts } = await read(`${start}1990,7898\n1991,7487\n1990,5000\n1993,6001\n`);
    assert.deepEqual([span.from, span.to, amounts], ["1990-01-01", "1993-12-31", [7898, 7487, 5000, 6001]]);
  }
});

test("what is ambiguous is asked about, and the answer is followed", async () => {
  const thousands = "Date;Loss\n03/04/2020;1,234\n05/06/2020;2,500\n";
  assert.deepEqual((await read(thousands)).amounts, []);
  const asked = await read(thousands, { mark: "," });
  assert.deepEqual([asked.amounts, asked.years], [[1.234, 2.5], null]);
  const settled = await answering(thousands, { mark: ".", order: "month" });
  assert.deepEqual([settled.amounts, settled.span.from], [[1234, 2500], "2020-03-04"]);
  assert.deepEqual((await answering("12,5\n7,25\n", { comma: "number" })).amounts, [12.5, 7.25]);
  const short = await answering(`Date,Loss\n${rows((day) => day.slice(2), same, ",")}`, { order: "year" });
  assert.equal(short.span.to, DAYS.at(-1));
  const mixed = "Loss\n-10\n-25.5\n-7\n3\n4.5\n";
  assert.deepEqual((await answering(mixed, { sign: "negative" })).amounts, [10, 25.5, 7]);
  const symbols = await answering("Loss\n€10\n$25.5\n7 EUR\n", { currency: "EUR" });
  assert.deepEqual([symbols.amounts, symbols.leftOut[0].reason], [[10, 7], "another currency"]);
});

test("rival columns are offered with their count, sum and largest", async () => {
  const { questions } = await read("Paid,Incurred\n1.5,2.5\n0,10\n3,3\n");
  assert.deepEqual(
    questions[0].choices.map(({ label }) => label),
    ["Paid: 2 claims, sum 4.5, largest 3", "Incurred: 3 claims, sum 15.5, largest 10"],
  );
  await answering(`Date,Premium\n${rows(same, same, ",")}`, { amount: "Premium" });
  assert.equal((await answering(`Policy start,Loss\n${rows(same, same, ",")}`, { date: "none" })).years, null);
});

test("months and quarters cover their whole time", async () => {
  for (const [first, last] of [
    ["201901", "202006"],
    ["2019-01", "2020M06"],
    ["Q1 2019", "2Q20"],
    ["Jan 2019", "2020-Q2"],
  ]) {
    const { span } = await answering(`Period,Loss\n${first},5.5\n${last},70.25\n`);
    assert.deepEqual(span, { from: "2019-01-01", to: "2020-06-30" });
  }
});

test("sheets are joined by the names of their columns, and a sheet's name gives its year", async () => {
  const book = workbook({
    "Claims 2019": [
      ["Town", "Loss"],
      ["a", 5.5],
      ["b", 7],
    ],
    "Claims 2020": [
      ["LOSS", "Town"],
      [9, "c"],
      [{ error: "#N/A" }, "d"],
      [{ formula: "A2" }, "e"],
    ],
  });
  const { amounts, years, leftOut } = await answering(book, { sheet: "Claims 2019/Claims 2020" });
  assert.deepEqual([amounts, years], [[5.5, 7, 9], 2]);
  assert.deepEqual(
    leftOut.map(({ sheet, row, reason }) => [sheet, row, reason]),
    [
      ["Claims 2020", 3, "an error value"],
      ["Claims 2020", 4, "a formula with no stored value"],
    ],
  );
});

test("without dates, a category is a claim and a footer is not", async () => {
  const body = ["Average,10.5", "Total Loss,700", "Good,3", "Average,8", "Poor,44", "Total loss,90"];
  const { amounts } = await answering(["State,Loss", ...body, "Total,855.5", "Mean,142.58", "Max,700"].join("\n"));
  assert.deepEqual(amounts, [10.5, 700, 3, 8, 44, 90]);
});

test("every row that is left out is listed with its reason", async () => {
  const odd = ["0", "-5", "(7.5)", "n/a", "", "2 cars", "1,234.5"].map((cell) => `2020-01-01,${cell}\n`).join("");
  const { amounts, leftOut } = await read(`${clean}${odd}Total,9\n`);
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
    [amounts.length, leftOut.map(({ row, reason }) => [row, reason])],
    [7, reasons.map((reason, i) => [9 + i, reason])],
  );
});

test("what cannot be read is refused with the cause", async () => {
  await assert.rejects(read(""), /empty/);
  await assert.rejects(read("Name,Town\nAda,Oslo\n"), /No column/);
  await assert.rejects(read(clean, { amount: "Paid" }), { code: "invalid", field: "answers.amount" });
  await assert.rejects(read(clean, { column: "Loss" }), { code: "invalid", field: "answers.column" });
  await assert.rejects(read(workbook({ A: [["Loss"], [{ formula: "1+1" }]] })), /formulas have values/);
  await assert.rejects(read(Buffer.from("PK\x03\x04 and nothing else")), /damaged workbook/);
  await assert.rejects(read(new Uint8Array(101 * 2 ** 20)), /100 MB/);
  await assert.rejects(
    read(workbook({ A: [[1]] }, { "xl/padding.xml": new Uint8Array(101 * 2 ** 20) })),
    /Unpacked.*100 MB/,
  );
});
