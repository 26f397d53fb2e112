// The page as a student meets it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { toFragment } from "../../.cache/units.mjs";
import { add, answer, classical, input, OPENING, open, settled, singleFile, view, yang } from "./support.mjs";

const tile = (page, text) => page.locator(".tile", { hasText: text }).waitFor();
const lawMenu = (page) => page.locator('[data-field="claims"] select').first();

async function inSight(page, selector) {
  const { y, height } = await page.locator(selector).first().boundingBox();
  assert.ok(y >= 0 && y + height <= page.viewportSize().height, `${selector} is at ${y}`);
}

// The gamma law has shape 4, so ψ is a sum of four exponentials. R solves 100·((1 − 250·R)⁻⁴ − 1) = 115 000·R.
test("an exercise from a fresh page, in seven actions with nothing to undo", async (t) => {
  const page = await open(t, singleFile, { viewport: { width: 1280, height: 720 } });
  await answer(page, OPENING);
  await lawMenu(page).selectOption("gamma");
  await input(page, "claims.sd").waitFor();
  await input(page, "claims.mean").fill("1,000");
  await input(page, "claims.sd").fill("500");
  await input(page, "arrivals.rate").fill("100");
  await input(page, "premium.loading").fill("15%");
  await input(page, "capital").fill("10,000");
  await answer(page, "Ultimate ruin: 0.104734");
  await tile(page, /20\s945/);
  const shown = await page.locator(".tile b").first().textContent();
  const coefficient = 1e-4 * Number.parseFloat(shown.replace(/^0\.000(\d)/, "$1."));
  assert.ok(Math.abs((100 * ((1 - 250 * coefficient) ** -4 - 1)) / (115000 * coefficient) - 1) < 1e-6, shown);
  await tile(
    page,
    Math.exp(-1e4 * coefficient)
      .toFixed(4)
      .slice(0, 5),
  );
  await page.getByText("There is no interest, dependence or reinsurance.").waitFor();
  await settled(page);
  await page.evaluate(() => scrollTo(0, 0));
  for (const part of [".bar", ".tiles", ".capital .drawing", ".explorer .drawing"]) await inSight(page, part);
  await input(page, "horizon").fill("5");
  await answer(page, "Ruin within 5 years: 0.104618");
});

test("what is switched on is said beside the answer, and can be removed there", async (t) => {
  const page = await open(t, singleFile);
  await page
    .getByLabel("Start from")
    .selectOption({ label: await page.getByRole("option", { name: /^Yang/ }).first().textContent() });
  await answer(page, "3.48");
  for (const name of [/Remove.*interest/, /Remove.*Frank/]) await page.getByRole("button", { name }).click();
  await page.getByText("There is no interest, dependence or reinsurance.").waitFor();
  assert.equal(await input(page, "interest").inputValue(), "");
  await page.getByRole("button", { name: "Reset" }).click();
  await answer(page, OPENING);
});

test("reinsurance starts at a retention that suits the claims", async (t) => {
  const page = await open(t, singleFile);
  await answer(page, OPENING);
  await add(page, "reinsurance");
  await page.locator(".extra", { hasText: "reinsurance of all above 500" }).waitFor();
});

test("another law keeps the mean and the deviation", async (t) => {
  const claims = { law: "gamma", mean: 1000, sd: 2000 };
  const page = await open(t, singleFile + toFragment({ scenario: { ...classical, claims, horizon: 1 } }));
  for (const law of ["lnorm", "pareto", "weibull"]) {
    await answer(page, "Ruin");
    await lawMenu(page).selectOption(law);
    await answer(page, "Ruin");
    const values = await Promise.all(["claims.mean", "claims.sd"].map((path) => input(page, path).inputValue()));
    assert.deepEqual(values, ["1000", "2000"], law);
  }
});

test("on a phone the answer stays in sight, and a moving slider never empties a chart", async (t) => {
  const page = await open(t, singleFile, { viewport: { width: 390, height: 700 } });
  await answer(page, OPENING);
  await settled(page);
  await input(page, "premium.loading").evaluate((field) => field.scrollIntoView({ block: "center" }));
  await input(page, "premium.loading").fill("0.25");
  await answer(page, (Math.exp(-4) / 1.25).toPrecision(5).slice(0, 7));
  for (const part of [".bar .headline", 'input[name="premium.loading"]']) await inSight(page, part);
  await settled(page);
  const frames = await page.getByLabel("Safety loading, slider").evaluate(async (slider) => {
    const seen = [];
    for (let place = 26; place < 70; place++) {
      slider.value = place;
      slider.dispatchEvent(new Event("input"));
      await new Promise((resume) => setTimeout(resume, 40));
      seen.push(
        [".result.capital", ".explorer"].map((part) => slider.getRootNode().querySelector(`${part} .marks`)?.innerHTML),
      );
    }
    return seen;
  });
  assert.ok(frames.flat().every((marks) => marks?.includes("<path")));
  assert.ok(new Set(frames.map(([curve]) => curve)).size > 1);
});

test("a class of tails explains itself by keyboard", async (t) => {
  const page = await open(t, singleFile + toFragment({ scenario: yang.scenario }));
  const term = page.locator(".theorem[open]").getByRole("button", { name: "𝒟" }).first();
  await term.press("Enter");
  await page.getByRole("note").getByText("Example:").waitFor();
  await term.press("Escape");
  assert.equal(await page.getByRole("note").count(), 0);
});

test("a link keeps the open view and the pinned scenario", async (t) => {
  const page = await open(t, singleFile, { permissions: ["clipboard-read", "clipboard-write"] });
  await answer(page, OPENING);
  await page.getByRole("button", { name: "Pin to compare" }).click();
  await input(page, "capital").fill("0");
  await answer(page, "0.833333");
  await view(page, "sweep");
  await page.getByRole("combobox", { name: /^Vary/ }).selectOption("premium.loading");
  await page.getByRole("button", { name: "Copy link" }).click();
  const again = await open(t, page.url());
  await answer(again, "0.833333");
  await again.locator(".pinned", { hasText: OPENING }).waitFor();
  assert.equal(await again.getByRole("combobox", { name: "View" }).inputValue(), "sweep");
  assert.equal(await again.getByRole("combobox", { name: /^Vary/ }).inputValue(), "premium.loading");
});
