import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fromFragment, toFragment } from "../../.cache/units.mjs";
import {
  add,
  answer,
  button,
  classical,
  downloaded,
  input,
  OPENING,
  open,
  scratchFile,
  settled,
  singleFile,
  tab,
  view,
  yang,
} from "./support.mjs";

const link = async (scenario) => singleFile + (await toFragment({ scenario }));

test("a paper's model, and editing it", async (t) => {
  const page = await open(t, await link(yang.scenario), { offline: true });
  await answer(page, /Ruin within 10 years: 3\.48\d*\s×\s10⁻⁷, about 1 in 2\.9 million\./);
  await page.locator(".tile", { hasText: /The asymptote.*9\.4 times too high here.*about large capitals/s }).waitFor();
  await page.locator(".result.capital svg.plot").waitFor();
  assert.ok((await page.locator("ruin-form math").count()) > 0);
  assert.equal(await page.locator('[data-formula="tail-integral"] .verdict.yes').count(), 8);

  await t.test("bad input is marked at its field, keeps its text, and leaves the result as stale", async () => {
    await page.locator('[data-field="claimDependence"] select').first().selectOption("fgm");
    for (const [path, text, message] of [
      ["claims.shape", "-2", /at least 0.02/],
      ["claims.scale", "", /Enter a number/],
      ["horizon", "ten", /not a number/],
      ["claimDependence.theta", "2", /at most 1/],
    ]) {
      await answer(page, "3.48");
      const before = await input(page, path).inputValue();
      await input(page, path).fill(text);
      await page
        .locator("ruin-field", { has: input(page, path) })
        .getByText(message)
        .waitFor();
      await page.getByText("Stale:").waitFor();
      assert.equal(await input(page, path).inputValue(), text);
      assert.match(await page.locator(".result.answer.stale").textContent(), /3\.48/);
      await input(page, path).fill(before);
    }
  });

  await t.test("an ambiguous number shows its reading", async () => {
    await input(page, "capital").fill("1,000");
    await page.getByText("Read as 1000").waitFor();
    await answer(page, "1.57");
  });

  await t.test("a long run shows progress and stops", async () => {
    await page.getByText("Engine options").click();
    await page.getByRole("combobox", { name: "Method" }).selectOption("crude");
    await input(page, "options.paths").fill("1e13");
    await page.locator(".card.bar progress[value]").waitFor();
    await button(page.locator(".card.bar"), "Stop").click();
    await page.getByText("Stopped before the end").waitFor();
  });
});

test("500 rapid edits leave the last one's result", async (t) => {
  const page = await open(t, await link(classical));
  await answer(page, "0.108");
  await input(page, "capital").evaluate(async (field) => {
    for (let edit = 1; edit <= 500; edit++) {
      field.value = edit === 500 ? "5" : String(10 + edit / 10);
      field.dispatchEvent(new Event("input", { bubbles: true }));
      await new Promise((resume) => setTimeout(resume, edit % 25 ? 0 : 75));
    }
  });
  await answer(page, "0.294");
  await settled(page);
  assert.match(await page.locator(".result.answer").textContent(), /capital of 5\s+Ultimate ruin: 0\.294/);
});

test("every entry of the catalogue can be chosen in the form, and gives an answer", async (t) => {
  const page = await open(t, await link({ ...classical, capital: [3], horizon: 2 }));
  await answer(page, "Ruin");
  const tryAll = async (select) => {
    if (await select.locator('option[value="more…"]').count()) await select.selectOption("more…");
    for (const value of await select.locator("option").evaluateAll((all) => all.map((option) => option.value))) {
      await select.selectOption(value);
      await answer(page, /: (\d|roughly)/);
    }
  };
  const selectOf = (field) => page.locator(`[data-field="${field}"] select`).first();
  await add(page, "claimDependence");
  for (const field of ["claimDependence", "claims", "arrivals", "premium"]) await tryAll(selectOf(field));
  await add(page, "reinsurance");
  await tryAll(selectOf("reinsurance"));
  await tryAll(page.locator(".model select"));
  await page.locator(".model select").selectOption("continuous");
  await answer(page, "Ruin within 2 years");
  assert.equal(await input(page, "capital").inputValue(), "3");
});

test("links, history and files", async (t) => {
  const page = await open(t, await link(classical));
  await answer(page, "0.108");

  await t.test("an edit goes into the address, and back and forward work", async () => {
    const first = page.url();
    await input(page, "capital").fill("5");
    await page.waitForURL((url) => url.href !== first);
    assert.deepEqual((await fromFragment(new URL(page.url()).hash)).scenario, { ...classical, capital: [5] });
    await page.goBack();
    await answer(page, "0.108");
    assert.equal(await input(page, "capital").inputValue(), "10");
    await page.goForward();
    await answer(page, "0.294");
  });

  await t.test("a damaged link or file leaves the work alone, and its markup stays text", async () => {
    const markup = "<img src=x onerror=alert(1)>";
    const pick = (name, content) => page.getByLabel("Open").setInputFiles(scratchFile(name, content));
    const attempts = [
      [() => page.goto(page.url().slice(0, -9)), /damaged or cut short/],
      [async () => page.goto(await link({ ...classical, [markup]: 1 })), markup],
      [() => pick("cut.json", '{"model":'), /not valid JSON/],
      [() => pick("typo.json", JSON.stringify({ ...classical, intrest: 1 })), /Did you mean "interest"/],
    ];
    for (const [attempt, message] of attempts) {
      await attempt();
      await page.locator(".notice.problem", { hasText: message }).waitFor();
      await answer(page, "0.294");
    }
    assert.equal(await page.locator("img").count(), 0);
  });

  await t.test("a saved file opens again, with a byte-order mark too", async () => {
    const saved = await downloaded(page, button(page, "Save"));
    await input(page, "capital").fill("0");
    await answer(page, "0.800");
    await page.getByLabel("Open").setInputFiles(scratchFile("saved.json", `\ufeff${saved}`));
    await answer(page, "0.294");
  });

  await t.test("exports record the scenario, the seed and the release", async () => {
    await settled(page);
    const exports = [
      [".result.table", "CSV", /5,0\.294303/],
      [".result.table", "LaTeX", /5 & 0\.294304/],
      [".result.capital", "SVG", /<path/],
      [".result.capital", "PNG", /^.PNG/],
    ];
    for (const [scope, name, content] of exports) {
      const text = (await downloaded(page, button(page.locator(scope), name))).toString("latin1");
      assert.match(text, content);
      assert.match(text.replaceAll('""', '"'), /"release":"[\d.]+","seed":1,"scenario":\{.*"capital":\[5\]/);
    }
  });

  await t.test("the offline copy holds the scenario", async (t) => {
    const copy = scratchFile("copy.html", await downloaded(page, button(page, "Download for offline")));
    await answer(await open(t, `file://${copy}`, { offline: true }), "0.294");
  });
});

test("the views", async (t) => {
  const page = await open(
    t,
    await link({ ...classical, reinsurance: { type: "quota-share", retention: 1, loading: 0.35 }, capital: [40] }),
  );
  const explorer = page.locator(".explorer");
  await view(page, "ratio");
  await explorer.getByText("Cramér–Lundberg is within 10% at every capital tried").waitFor();
  await page.locator(".result.capital svg.plot").hover();
  for (const [name, text] of [
    ["horizon", "against the horizon"],
    ["paths", /a mean of (1\.0|0\.9)/],
    ["sweep", "against force of interest"],
    ["target", /capital of 21\.91/],
    ["reinsurance", "best retention is"],
  ]) {
    await view(page, name);
    await explorer.getByText(text).first().waitFor();
    await settled(page);
  }
  await button(page, "Pin to compare").click();
  await input(page, "premium.rate").fill("2");
  await page.locator(".pinned", { hasText: /Pin 1.*2\.68\d*\s×\s10⁻⁴/s }).waitFor();
  await button(page.locator(".result.capital"), "Table").click();
  await page.getByRole("cell", { name: "Pin 1" }).first().waitFor();
});

test("a course's exercise: moments, the coefficient, totals, checks, treaties and causes", async (t) => {
  const page = await open(t, await link({ ...classical, horizon: 4, claims: { law: "gamma", shape: 1, rate: 1 } }));
  const shows = async (name, text) => {
    await view(page, name);
    await page.locator(".explorer").getByText(text).first().waitFor();
  };
  await answer(page, "Ruin within 4 years");
  await button(page, "mean, sd").click();
  assert.equal(await input(page, "claims.sd").inputValue(), "1");
  await shows("coefficient", /R = 0\.200000/);
  await shows("totals", /mean 4, standard deviation 2\.82843/);
  await page.getByLabel("P(S > x) for x =").fill("0");
  await page.getByText(/Computed: 0\.9817/).waitFor(); // 1 − e⁻⁴

  await add(page, "checkEvery");
  await input(page, "checkEvery").fill("1");
  await answer(page, "Ruin at a year end, within 4 years");
  await shows("checks", "In continuous time");
  await view(page, "paths");
  await page.locator(".explorer .legend").getByText("Observation dates").first().waitFor();
  await input(page, "checkEvery").fill("");

  await add(page, "reinsurance");
  await button(page, "Add a treaty").click();
  await input(page, "reinsurance.1.retention").fill("2");
  await settled(page);
  await button(page.locator('[data-field="reinsurance.0"]'), "Give the price per year instead").click();
  assert.ok(Math.abs((await input(page, "reinsurance.0.price").inputValue()) - 1.3 * Math.exp(-5)) < 1e-10);
  await view(page, "reinsurance");
  await page.getByLabel("Vary treaty").selectOption("1");
  await page.getByLabel("Aim at").selectOption("coefficient");
  await page.getByText(/It gives R = /).waitFor();
  await button(page, "Remove treaty 1").click();
  assert.equal(await input(page, "reinsurance.retention").inputValue(), "2");

  await add(page, "volatility");
  await input(page, "volatility").fill("1");
  await shows("causes", "By oscillation");
});

test("the views of a solved model share one solution, and follow an edit", async (t) => {
  const countSolves = () => {
    globalThis.solves = 0;
    const beginsSolve = ({ value }) => /^task\n.*"Kind":"piece".*"Level":0,/s.test(value);
    Worker.prototype.postMessage = new Proxy(Worker.prototype.postMessage, {
      apply(post, worker, args) {
        if (args[0].argumentList?.some(beginsSolve)) globalThis.solves++;
        return post.apply(worker, args);
      },
    });
  };
  const arrivals = { process: "renewal", gap: { law: "gamma", shape: 2, rate: 2 } };
  const page = await open(
    t,
    singleFile + toFragment({ scenario: { ...classical, arrivals, horizon: 20, capital: [4] }, view: "ratio" }),
    { before: countSolves },
  );
  await page
    .locator(".explorer")
    .getByText(/within 10%|No formula/)
    .first()
    .waitFor();
  await settled(page);
  await input(page, "capital").fill("3");
  await answer(page, "capital of 3");
  await settled(page);
  const ofPage = await page.evaluate(() => solves);
  // The same model in other words, which is kept apart.
  const restated = { ...classical, arrivals, horizon: 20, capital: 4, claims: { law: "exp", mean: 1 } };
  await page.evaluate((scenario) => ruin.run(scenario), restated);
  const ofRun = (await page.evaluate(() => solves)) - ofPage;
  assert.ok(ofRun > 0);
  assert.equal(ofPage, ofRun);
  await view(page, "horizon");
  await page.getByText("against the horizon").waitFor();
  await settled(page);
  await button(page.locator(".explorer"), "Table").click();
  const rows = page.locator(".explorer").getByRole("row", { name: /Computed probability/ });
  const before = await rows.allTextContents();
  await input(page, "premium.rate").fill("2");
  await settled(page);
  assert.equal(before.length, 20);
  assert.notDeepEqual(await rows.allTextContents(), before);
});

test("every lesson gives a converged answer, and the published tables are recomputed", async (t) => {
  const page = await open(t, singleFile);
  await tab(page, "Examples");
  const lessons = await page.locator(".gallery h2").allTextContents();
  assert.ok(lessons.length >= 10);
  for (const title of lessons) {
    await tab(page, "Examples");
    await button(page, `Open the example: ${title}`).click();
    await page.locator(".notice", { hasText: title }).waitFor();
    await answer(page, /: \d/);
  }
  await tab(page, "Published tables");
  const tables = page.locator("ruin-tables-page");
  for (const [index, row] of [
    [0, /3\.2846.*3\.2848.*3\.812.*3\.48/],
    [2, /2\.03.*1\.924.*1\.18/],
    [11, /9\.12512.*7\.59993/],
  ]) {
    await tables.getByRole("combobox").selectOption({ index });
    await tables.getByRole("row", { name: row }).waitFor();
  }
});

const axe = readFileSync(new URL("../node_modules/axe-core/axe.min.js", import.meta.url), "utf8");

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 360],
]) {
  test(`no accessibility violation and no sideways scroll: ${colorScheme}, ${width} px`, async (t) => {
    const page = await open(t, singleFile, { colorScheme, viewport: { width, height: 800 } });
    await page.evaluate(axe);
    const check = async () => {
      await settled(page);
      const { violations } = await page.evaluate(() => axe.run());
      assert.deepEqual(
        violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        [],
      );
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
    };
    await answer(page, OPENING);
    await page.locator("ruin-app details").evaluateAll((all) => all.map((fold) => fold.toggleAttribute("open", true)));
    if (width < 640) await button(page, "Share or save").click();
    await button(page, "Embed").click();
    await check();
    await button(page, "Pin to compare").click();
    await view(page, "coefficient");
    await page.locator(".whole .explorer").getByText("Pin 1: Left side").waitFor();
    await button(page.locator(".whole"), "Axes").click();
    assert.match(await page.locator('.whole .card.bar [role="status"]').textContent(), /Ultimate ruin: 0\.0297/);
    await check();
    for (const name of ["Examples", "Published tables", "Your claims"]) {
      await tab(page, name);
      if (name === "Your claims")
        await button(page, "Try a synthetic sample")
          .click()
          .then(() => button(page, "Use this fit").waitFor());
      await check();
    }
  });
}
