import assert from "node:assert/strict";
import { test } from "node:test";
import { figureOf, scaleFor, typeset, withinTenPercent } from "../../.cache/units.mjs";

test("every axis has at least three round ticks, in order and inside it", () => {
  let state = 5;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  for (let round = 0; round < 2000; round++) {
    const low = 10 ** (30 * uniform() - 20);
    const high = low * (1 + 10 ** (12 * uniform() - 1));
    const { ticks, share } = scaleFor({ label: "", log: round % 2 === 0 }, [low, high], 3 + (round % 7));
    const places = ticks.map(({ value }) => share(value));
    const said = `${low} to ${high}: ${ticks.map(({ label }) => label)}`;
    assert.ok(ticks.length >= 3, said);
    assert.ok(
      places.every((place, i) => place > (places[i - 1] ?? -1e-9) && place < 1 + 1e-9),
      said,
    );
    assert.ok(
      ticks.every(({ value }) => Math.abs(value - value.toPrecision(4)) <= 1e-12 * value),
      said,
    );
  }
});

test("an exported legend has each series' own mark, and text stays text", () => {
  const data = [1, 2, 3].map((x) => ({ x, y: x, low: x - 0.5, high: x + 0.5 }));
  const series = ["line", "dots", "band", "cross"].map((kind, style) => ({ name: `<${kind}>`, kind, style, data }));
  const { text } = figureOf({
    spec: { title: "a & b", x: { label: "x" }, y: { label: "y" }, series },
    provenance: { release: "1", seed: 1 },
  });
  const swatches = text.split('class="swatch"').slice(1);
  const [marks] = text.split('class="marks"')[1].split('class="swatch"');
  // Lines, dots, bands and crosses differ in these.
  const looksOf = (svg) => svg.match(/<path [^>]*>/g).map((path) => path.replace(/ d="[^"]*"/, ""));
  const drawn = new Set(looksOf(marks));
  assert.deepEqual(new Set(swatches.flatMap(looksOf)), drawn);
  assert.equal(new Set(swatches.map((swatch) => looksOf(swatch).join())).size, series.length);
  assert.ok(text.includes("&lt;dots&gt;") && text.includes("a &amp; b"));
});

test("an equation is typeset with its fractions, powers and roots", () => {
  const bare = (equation) => typeset(equation).text.replace(/<\/?(math|mrow|mi|mn|mo)\b[^>]*>/g, "");
  assert.equal(bare("10·(1/(1 − 100·R) − 1) = 1200·R"), "10·(<mfrac>11−100·R</mfrac>−1)=1200·R");
  assert.equal(
    bare("e^(2·(1 − √(1 − R))) = 1e-07·R²"),
    "<msup>e2·(1−<msqrt>1−R</msqrt>)</msup>=1×<msup>10−7</msup>·<msup>R2</msup>",
  );
});

test("the capital from which a formula is within 10% is the crossing, not a point of the grid", () => {
  const ratios = (blur) =>
    [20_000, 36_000, 52_000, 80_000]
      .map((x) => [x, 1 + 4400 / x])
      .map(([x, y]) => ({ x, y, low: y - blur, high: y + blur }));
  assert.match(withinTenPercent("It", ratios(0)), /from a capital of about 44\s000, as far/);
  assert.match(withinTenPercent("It", ratios(0.02)), /about 44\s000 \(37\s000 to 55\s000,/);
});
