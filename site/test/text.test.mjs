import assert from "node:assert/strict";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import * as units from "../../.cache/units.mjs";

const {
  readNumber,
  readList,
  readRows,
  readShare,
  quoted,
  probability,
  odds,
  toCsv,
  toLatex,
  toFragment,
  fromFragment,
} = units;
const plain = (text) => text.replace(/[\u00a0\u202f]/g, " ");

test("numbers are read as people type them", () => {
  const read = {
    "1e3": 1000,
    "1/250": 0.004,
    "1 000": 1000,
    "0,02": 0.02,
    "2%": 0.02,
    "0,5 %": 0.005,
    "−1.5": -1.5,
    ".5": 0.5,
    "1.234,5": 1234.5,
    "0,001": 0.001,
  };
  for (const [text, value] of Object.entries(read)) assert.equal(readNumber(text).value, value, text);
  for (const text of ["", "abc", "1..2", "1 0", "0x10", "Infinity", "1e999", "-", "1,2,3", "1/0"])
    assert.ok(readNumber(text).problem, text);
  assert.deepEqual(readNumber("1,000"), { value: 1000, note: "Read as 1000. For a decimal, type 1.000." });
  assert.deepEqual(readNumber("3.000"), { value: 3, note: "Read as 3. For thousands, type 3000." });
  assert.match(readShare("1").note, /Read as 100%/);
  assert.deepEqual(
    [12345, 0.1 + 0.2, 1 / 3].map((value) => plain(quoted(value))),
    ["12 345", "0.3", "0.333333"],
  );
});

test("lists are split, and a doubtful reading is shown", () => {
  const read = {
    "500, 1000": [500, 1000],
    "500,1000,2000": [500, 1000, 2000],
    "1 000; 2 000": [1000, 2000],
    "100 200 300": [100, 200, 300],
    "0,5 0,25": [0.5, 0.25],
    "12 500": [12500],
    "125,500": [125500],
    "0.2,0.6": [0.2, 0.6],
  };
  for (const [text, value] of Object.entries(read)) assert.deepEqual(readList(text).value, value, text);
  assert.deepEqual(readList("500,1000").value, [500, 1000]);
  assert.match(readList("1,000").note, /Read as 1000/);
  assert.match(readList("1 000 2 000").problem, /semicolon/);
  assert.match(readList("1, x").problem, /Value 2/);
  assert.deepEqual(readRows("-2 1\n0, -0,5").value, [
    [-2, 1],
    [0, -0.5],
  ]);
});

test("only the digits that the error supports are shown", () => {
  const point = (p, half) => ({ probability: p, error: half / 2, lower: p - half, upper: p + half });
  assert.equal(plain(probability(point(3.48312e-7, 2e-9))), "3.48 × 10⁻⁷");
  assert.equal(probability(point(0.26524, 0.03)), "0.27");
  assert.equal(probability(point(0.265241, 1e-10)), "0.265241");
  assert.equal(probability(point(0.9999, 0.01)), "about 1.0");
  assert.equal(probability({ probability: 0, error: 0.001, lower: 0, upper: 0.0038 }), "below 0.0038");
  assert.equal(odds(3.483e-7, 3), "about 1 in 2.9 million");
});

test("text stays text in CSV and LaTeX", () => {
  const table = {
    caption: "100% & $",
    columns: ["=cmd()", "b"],
    rows: [
      ['a,"b"', { value: -1.5, text: "−1.5" }],
      ["\\input{x}_^^5c", { value: 2e-7, text: "2\u00a0×\u00a010⁻⁷" }],
    ],
  };
  const provenance = { release: "1", seed: 7, scenario: { note: "a\n\\def" } };
  assert.match(
    toCsv(table, provenance),
    /^\ufeff'=cmd\(\),b,Provenance\r\n"a,""b""",-1.5,".*""seed"":7.*"\r\n.*,2e-7,\r\n$/,
  );
  const latex = toLatex(table, provenance);
  assert.ok(
    latex.includes("\\caption{100\\% \\& \\$}") && latex.includes("\\times10^{-7}$") && latex.includes("\\toprule"),
  );
  assert.ok(latex.includes("\\textbackslash{}input\\{x\\}\\_\\textasciicircum{}\\textasciicircum{}5c"));
  assert.deepEqual(
    latex.split("\n").filter((line) => line.includes("\\def") && !line.startsWith("%")),
    [],
  );
});

test("a mutated link opens as it was, or is refused with a reason", async () => {
  const stored = { scenario: { model: "continuous", capital: [500, 1000], note: "ψ <b>" }, options: { seed: 3 } };
  const fragment = await toFragment(stored);
  assert.deepEqual(await fromFragment(fragment), stored);
  let state = 1;
  const below = (n) => {
    state = (state * 48271) % 2147483647;
    return state % n;
  };
  let refused = 0;
  for (let round = 0; round < Number(process.env.RUIN_FUZZ_ROUNDS ?? 1500); round++) {
    const at = below(fragment.length);
    const mutated =
      fragment.slice(0, at) +
      ["", "A", "%", "_", "9", "é", "=="][below(7)] +
      (below(5) ? fragment.slice(at + below(3)) : "");
    await fromFragment(mutated).then(
      (opened) => assert.deepEqual(opened, stored, mutated),
      (error) => {
        refused++;
        assert.match(error.message, /^It /, mutated);
      },
    );
  }
  assert.ok(refused > 0);
});

test("links past the limits, or of another version, are refused", async () => {
  const link = (text) => `#v1=${deflateSync(text).toString("base64url")}`;
  await assert.rejects(fromFragment(link(" ".repeat(5e6))), /limit/);
  await assert.rejects(fromFragment(link('{"scenario":[]}')), /no scenario/);
  await assert.rejects(fromFragment("#v2=abc"), /format 2/);
});
