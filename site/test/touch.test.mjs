// The charts and the sliders under a hand.
import assert from "node:assert/strict";
import { test } from "node:test";
import { toFragment } from "../../.cache/units.mjs";
import { answer, button, classical, input, OPENING, open, settled, singleFile, view } from "./support.mjs";

const link = (stored) => singleFile + toFragment(stored);
const ticks = (scope, side) => scope.locator(`.${side}-ticks text`).allTextContents();

async function centreOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

test("the capital can be dragged along its curve, whose axis stays meanwhile", async (t) => {
  const page = await open(t, singleFile);
  const chart = page.locator(".result.capital");
  await answer(page, OPENING);
  await settled(page);
  const [before, [x, y]] = [await ticks(chart, "x"), await centreOf(chart.locator(".handle"))];
  const [at1000] = await centreOf(chart.locator(".x-ticks text", { hasText: /^1000$/ }));
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(at1000, y, { steps: 8 });
  await answer(page, /capital of (99\d|10\d\d)\s/);
  assert.deepEqual(await ticks(chart, "x"), before);
  await page.mouse.up();
  const capital = Number(await input(page, "capital").inputValue());
  await answer(page, (Math.exp(-capital / 600) / 1.2).toFixed(5));
});

test("an axis takes a scale and a range, and the curve is computed over it", async (t) => {
  const page = await open(t, link({ scenario: classical }));
  const chart = page.locator(".result.capital");
  await button(chart, "Axes").click();
  await chart.getByLabel("Logarithmic").first().check();
  await chart.getByLabel("From").first().fill("0");
  await chart.getByText("A logarithmic axis has only positive values.").waitFor();
  await chart.getByLabel("From").first().fill("1");
  await chart.getByLabel("To", { exact: true }).first().fill("100");
  await button(chart, "Table").click();
  await chart.getByRole("row", { name: /^Computed probability 100 1\.65\s×\s10⁻⁹/ }).waitFor(); // 0.8·e⁻²⁰
  assert.deepEqual(
    (await ticks(chart, "x")).filter((tick) => /^10*$/.test(tick)),
    ["1", "10", "100"],
  );
});

test("several pins are in every chart", async (t) => {
  const pinned = [2, 3].map((rate) => ({ scenario: { ...classical, premium: { process: "linear", rate } } }));
  const page = await open(t, link({ scenario: classical, pinned }));
  await page.locator(".result.capital .legend").getByText("Pin 2").waitFor();
  for (const name of ["surplus", "coefficient", "horizon", "ratio", "sweep", "totals"]) {
    await view(page, name);
    for (const pin of [/Pin 1/, /Pin 2/]) await page.locator(".explorer .legend").getByText(pin).first().waitFor();
  }
  await button(page, "Remove Pin 1").click();
  await page.locator(".pinned", { hasText: /Pin 1.*premium is 3 a year/s }).waitFor();
});

test("paths can be drawn anew and played", async (t) => {
  const page = await open(t, link({ scenario: classical }));
  const marks = page.locator(".explorer .marks > g");
  await marks.waitFor();
  await settled(page);
  const before = await marks.innerHTML();
  await button(page, "New paths").click();
  await settled(page);
  assert.notEqual(await marks.innerHTML(), before);
  await button(page, "Play").click();
  assert.equal(await marks.evaluate((drawn) => drawn.getAnimations().length), 1);
});

test("on a phone the first input is in sight, and a slider stays under the finger and among valid values", async (t) => {
  const scenario = { ...classical, claims: { law: "pareto", mean: 1, sd: 2 }, horizon: 2 };
  const page = await open(t, link({ scenario, lesson: "heavy-tail" }), { viewport: { width: 390, height: 700 } });
  await answer(page, "Ruin");
  await settled(page);
  assert.ok((await centreOf(input(page, "capital")))[1] < 700);
  const slider = page.getByLabel("Standard deviation, slider");
  await slider.evaluate((range) => range.scrollIntoView({ block: "center" }));
  const [x, y] = await centreOf(slider);
  await page.mouse.move(x, y);
  await page.mouse.down();
  for (let moved = 10; moved < 170; moved += 10) {
    await page.mouse.move(x - moved, y);
    await page.waitForTimeout(40);
    assert.ok(Math.abs((await centreOf(slider))[1] - y) < 1);
  }
  await page.mouse.up();
  await page.getByText("The slider goes no further.").waitFor();
  await answer(page, "Ruin");
  const deviation = Number(await input(page, "claims.sd").inputValue());
  assert.ok(deviation > 1 && deviation < 2, String(deviation)); // a Pareto distribution's exceeds its mean
});

test("a typed number is quoted whole, and a retention that loses money is called so", async (t) => {
  const reinsurance = { type: "quota-share", retention: 0.8, loading: 0.3 };
  const scenario = { ...classical, horizon: 1, capital: [1.2345], reinsurance };
  const page = await open(t, link({ scenario, view: "reinsurance" }));
  await page.getByText("Ruin probability at capital 1.2345, against retention").waitFor();
  // The profit is 0.25 − 0.3·(1 − retention), and a small enough share cannot exhaust the capital in a year.
  await page
    .getByText(/It loses money on average, as every retention below 0\.1667 does\. The best of the others is 0\.167/)
    .waitFor();
});

test("a proved bound keeps its theorem where one point of a sweep is not drawn", async (t) => {
  const scenario = { ...classical, premium: { process: "linear", loading: 0.2 } };
  const page = await open(t, link({ scenario, view: "sweep", settings: { vary: "premium.loading" } }));
  await page.locator(".explorer .legend li", { hasText: "Lundberg's bound" }).waitFor();
  await settled(page);
  assert.doesNotMatch(await page.locator(".explorer .legend").textContent(), /no theorem/);
});
