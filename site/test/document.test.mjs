// One document holds the user's work, and all that is shown or shared follows from it.
import assert from "node:assert/strict";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fromFragment, toFragment } from "../../.cache/units.mjs";
import {
  add,
  answer,
  button,
  classical,
  command,
  dist,
  downloaded,
  input,
  OPENING,
  open,
  scratch,
  scratchFile,
  settled,
  singleFile,
  tab,
  view,
} from "./support.mjs";

const CLIPBOARD = { permissions: ["clipboard-read", "clipboard-write"] };

async function copiedLink(page, name = "Copy link") {
  await page.evaluate(() => navigator.clipboard.writeText(""));
  await button(page, name).click();
  return (await page.waitForFunction(() => navigator.clipboard.readText())).jsonValue();
}

/** All that the page says and draws, once it has come to rest. */
async function shown(page) {
  await page.locator('.whole:not([data-state="busy"]) .result.capital').waitFor({ state: "attached" });
  const read = () =>
    page.evaluate(() => {
      const root = document.querySelector("ruin-calculator").shadowRoot;
      if (root.querySelector("progress, [aria-busy=true], [data-state=busy]")) return undefined;
      const all = (selector, of) => [...root.querySelectorAll(selector)].map(of);
      return JSON.stringify({
        words: all(
          ".lesson, .bar .result, .bar .problem, .bar .warning, .overview, ruin-panel .card, .result.table, .theorem summary, ruin-tables-page, nav [aria-selected=true]",
          (part) => part.textContent.replace(/\s+/g, " "),
        ),
        stale: all(".stale", (part) => part.className),
        lines: all("ruin-panel .marks", (marks) => marks.innerHTML),
        fields: all("ruin-workbench input[name]", ({ name, value }) => [name, Number(value) || value]).filter(
          ([, value]) => value !== "",
        ),
        menus: all("ruin-workbench select, ruin-tables-page select", ({ value }) => value),
      });
    });
  for (let last; ; await page.waitForTimeout(150)) {
    const now = await read();
    if (now && now === last) return JSON.parse(now);
    last = now;
  }
}

const ACTIONS = {
  capital: (page, pick) => input(page, "capital").fill(pick(["0", "5", "12.5", "2, 20", "-1", "x"])),
  horizon: (page, pick) => input(page, "horizon").fill(pick(["", "2", "7", "0", "soon"])),
  interest: (page, pick) => input(page, "interest").fill(pick(["", "0.02", "1e400"])),
  slide: (page, pick) => page.getByLabel("Claims per year, slider").fill(pick(["40", "45", "52"])),
  distribution: (page, pick) =>
    page
      .locator('[data-field="claims"] select')
      .first()
      .selectOption(pick(["exp", "gamma"])),
  view: (page, pick) => view(page, pick(["surplus", "coefficient", "target", "horizon", "ratio", "totals"])),
  target: (page, pick) =>
    input(page, "view:target")
      .first()
      .fill(pick(["0.05", "0.002", "2", "half"])),
  pin: (page) =>
    page
      .locator("button.pin:enabled")
      .click({ timeout: 300 })
      .catch(() => {}),
  async axis(page) {
    const chart = page.locator(".result.capital");
    await button(chart, "Axes").click();
    await chart.getByLabel("Logarithmic").last().click();
    await button(chart, "Axes").click();
  },
  async lesson(page) {
    await tab(page, "Examples");
    await button(page, "Open the example: A light tail").click();
  },
  async back(page) {
    if (await page.evaluate(() => navigation.canGoBack)) await page.goBack();
    await shown(page);
    await tab(page, "Calculator");
  },
};

test("after any sequence of actions, the page shows what a fresh one computes from the document", async (t) => {
  let state = Number(process.env.RUIN_SEED ?? 26);
  const pick = (choices) => {
    state = (state * 48271) % 2147483647;
    return choices[state % choices.length];
  };
  const page = await open(t, singleFile + toFragment({ scenario: classical }), CLIPBOARD);
  await answer(page, "0.108");
  const copies = {
    link: async (t) => open(t, await copiedLink(page)),
    async file(t) {
      const [saved, fresh] = [await downloaded(page, button(page, "Save")), await open(t, singleFile)];
      await answer(fresh, OPENING);
      await fresh.getByLabel("Open").setInputFiles(scratchFile("work.json", saved));
      await fresh.locator(".result.answer", { hasNotText: "capital of 2000" }).waitFor();
      return fresh;
    },
    offline: async (t) =>
      open(t, `file://${scratchFile("work.html", await downloaded(page, button(page, "Download for offline")))}`),
    reload: () => page.reload().then(() => page),
  };
  for (let round = 0; round < Number(process.env.RUIN_ROUNDS ?? 8); round++) {
    const [names, [kind, copy]] = [
      Array.from({ length: 5 }, () => pick(Object.keys(ACTIONS))),
      Object.entries(copies)[round % 4],
    ];
    await t.test(`${names.join(", ")}; then by ${kind}`, async (t) => {
      for (const name of names) await ACTIONS[name](page, pick);
      const before = await shown(page);
      assert.deepEqual(await shown(await copy(t)), before);
    });
  }
});

test("a refused input travels with the last valid ones, and the copy says so", async (t) => {
  const page = await open(t, singleFile + toFragment({ scenario: classical }), CLIPBOARD);
  await input(page, "capital").fill("5");
  await answer(page, "0.294");
  await input(page, "claims.rate").fill("-3");
  await page.getByText("Stale:").waitFor();
  await copiedLink(page);
  await page.getByText("It holds an input that is not valid").waitFor();
  await page.reload();
  await page.locator(".result.answer.stale", { hasText: "0.294" }).waitFor();
  assert.equal(await input(page, "claims.rate").inputValue(), "-3");
});

test("the command and the API read what Save writes", async (t) => {
  const work = {
    scenario: classical,
    options: { seed: 7 },
    view: "target",
    target: 0.02,
    pinned: { scenario: { ...classical, capital: [0] } },
  };
  const page = await open(t, singleFile + toFragment(work));
  await answer(page, "0.108");
  const saved = await downloaded(page, button(page, "Save"));
  const ruin = (...words) =>
    command("node", [join(dist, "_extensions/ruin/ruin-calculator.mjs"), ...words, scratchFile("saved.json", saved)]);
  const capital = 5 * Math.log(0.8 / 0.02);
  assert.ok(Math.abs(JSON.parse(ruin("solve")).value / capital - 1) < 1e-4);
  assert.match(ruin("embed"), new RegExp(`"seed":7.*falls to 2% with a capital of ${capital.toFixed(2)}.*Pin 1`));
  assert.match(ruin("embed", "--target", "0.8"), /falls to 80%/);
  const { points } = await page.evaluate((text) => ruin.run(text), String(saved));
  assert.ok(Math.abs(points[0].probability / (0.8 * Math.exp(-2)) - 1) < 1e-8);
});

test("an embed keeps the open view, its settings and the page's target", async (t) => {
  const page = await open(t, singleFile + toFragment({ scenario: classical }));
  await view(page, "target");
  await page.getByLabel("Find the least").selectOption("premium");
  const finding = await page.locator(".finding", { hasText: "falls to 1% with a constant premium" }).textContent();
  await button(page, "Embed").click();
  const snippet = await (
    await page.waitForFunction(
      () => document.querySelector("ruin-calculator").shadowRoot.querySelector("textarea")?.value,
    )
  ).jsonValue();
  copyFileSync(join(dist, "ruin.js"), join(scratch, "ruin.js"));
  const notes = await open(t, `file://${scratchFile("notes.html", `<meta charset="utf-8">${snippet}`)}`);
  assert.equal(await notes.locator(".finding").textContent(), finding);
});

test("a link keeps the published table, whose exports keep its marks and notes", async (t) => {
  const first = await open(t, singleFile, CLIPBOARD);
  await tab(first, "Published tables");
  await first.getByRole("combobox", { name: "Table" }).selectOption("konstantinides-3");
  const page = await open(t, await copiedLink(first));
  await page.locator("ruin-tables-page mark", { hasText: "5.419" }).waitFor();
  const exported = async (name) => String(await downloaded(page, button(page.locator("ruin-tables-page"), name)));
  assert.match(await exported("CSV"), /Marked ≠,Notes.*factor of 1\.000144.*\n0\.11,.*ψ\*, printed/s);
  assert.match(await exported("LaTeX"), /\$\\neq\$ 5\.419.*factor of 1\.000144/s);
});

test("Stop leaves nothing calculating, exports name the inputs of their data, and Resume goes on", async (t) => {
  const page = await open(t, singleFile + toFragment({ scenario: classical, view: "paths" }));
  await answer(page, "0.108");
  await settled(page);
  // Until it is lifted, no call but the check of the inputs reaches the engine.
  await page.evaluate(() => {
    globalThis.jammed = true;
    Worker.prototype.postMessage = new Proxy(Worker.prototype.postMessage, {
      apply: (post, worker, args) =>
        jammed && args[0].argumentList?.some(({ value }) => /^(run|chart|solve|ruins|asymptote)\n/.test(value))
          ? undefined
          : post.apply(worker, args),
    });
  });
  await input(page, "premium.rate").fill("2");
  await button(page.locator(".bar"), "Stop").click();
  await page.locator("ruin-capital-tile .stopped").waitFor();
  assert.equal(await page.locator("progress, .outdated, [aria-busy=true]").count(), 0);
  for (const [scope, name] of [
    [".result.capital", "SVG"],
    [".result.table", "CSV"],
  ])
    assert.match(String(await downloaded(page, button(page.locator(scope), name))), /rate"+:1\.25/);
  await page.evaluate(() => Object.assign(globalThis, { jammed: false }).length);
  await button(page.locator(".explorer"), "Resume").click();
  await answer(page, (Math.exp(-5) / 2).toFixed(5));
  await settled(page);
});

test("the claims and all that was said of them outlive a reload, and leave the machine only on request", async (t) => {
  const treaty = { type: "excess-of-loss", retention: 20, loading: 0.3 };
  const page = await open(t, singleFile + toFragment({ scenario: { ...classical, reinsurance: treaty } }), CLIPBOARD);
  const losses = (scale) =>
    `Loss,Fee\n${Array.from({ length: 30 }, (_, i) => `${(-scale * Math.log((i + 0.5) / 30)).toFixed(3)},0.5`).join("\n")}`;
  await tab(page, "Your claims");
  await page.getByLabel("Choose a file").setInputFiles(scratchFile("fire.csv", losses(10)));
  await page.getByLabel("Years observed").fill("3");
  await page.getByLabel("Use of Fee").selectOption("Add to: Amount");
  await page.getByText("The amounts are those of Loss + Fee.").waitFor();
  assert.equal(await page.getByLabel("Years observed").inputValue(), "3");
  await page.getByLabel("Policy limit", { exact: true }).fill("much");
  await page.getByText("correct the setting above").waitFor();
  assert.ok(await button(page, "Use this fit").isDisabled());
  await page.getByLabel("Policy limit", { exact: true }).fill("");
  await page.getByRole("combobox", { name: /^Distribution/ }).selectOption("exp");
  await button(page, "Use this fit").click();
  await page.getByText("The reinsurance keeps its price").waitFor();
  assert.equal(await input(page, "reinsurance.retention").inputValue(), "20");

  await input(page, "arrivals.rate").fill("12");
  await answer(page, "Ruin within 1 year");
  await page.reload();
  const report = String(await downloaded(page, page.getByRole("button", { name: "Save a report" })));
  assert.match(report, /fire\.csv.*12 a year on average, as set in the calculator/s);
  assert.doesNotMatch(JSON.stringify(await fromFragment(new URL(page.url()).hash)), /fire/);

  assert.equal((await fromFragment(new URL(await copiedLink(page)).hash)).claims, undefined);
  const elsewhere = await open(t, await copiedLink(page, "Copy a link with the claims"));
  await page.getByText("It holds all of fire.csv, so whoever gets it can read your claims.").waitFor();
  await elsewhere.getByText("to fire.csv").waitFor();

  await tab(page, "Your claims");
  await page.getByLabel("Choose a file").setInputFiles(scratchFile("flood.csv", losses(50)));
  await page.getByText("Reading flood.csv").waitFor();
  await tab(page, "Calculator");
  await page.getByText("You have opened flood.csv since").waitFor();
  await tab(page, "Your claims");
  await button(page, "Forget the claims").click();
  assert.equal(await page.evaluate(() => sessionStorage.length), 0);
});

test("switching a part hides nothing and resets nothing", async (t) => {
  const page = await open(t, singleFile);
  await answer(page, OPENING);
  await add(page, "reinsurance");
  await input(page, "reinsurance.loading").fill("0.22");
  await page.getByRole("combobox", { name: "Treaty" }).selectOption("quota-share");
  await page.locator(".extra", { hasText: /quota share.*loading of 22%/ }).waitFor();
  await page.locator(".model select").selectOption("discrete");
  await input(page, "loss.shift").waitFor();
  await page.locator('[data-field="discount"] select').first().selectOption("No discounting");
  await page.getByText("There is no discounting.").waitFor();
});

test("while one field is refused, nothing else that was typed is lost or converted from older values", async (t) => {
  const page = await open(t, singleFile);
  await answer(page, OPENING);
  await input(page, "arrivals.rate").fill("0");
  await page.locator(".bar").getByText("Claim arrivals › Claims per year: Must be").waitFor();
  await input(page, "claims.mean").fill("500");
  await page.getByLabel("Safety loading, slider").fill("50");
  await page.locator("ruin-form button:disabled", { hasText: "Give the premium per year" }).waitFor();
  assert.ok(await button(page, "rate").isDisabled());
  await page.locator('[data-field="claims"] select').first().selectOption("gamma");
  await input(page, "claims.sd").waitFor();
  await input(page, "arrivals.rate").fill("10");
  await page.getByText(/gamma with mean 500 and standard deviation 500.*premium is 7500 a year/).waitFor();
});

test("a mixture's weights keep their proportions", async (t) => {
  const claims = { law: "mixture", weights: [0.9, 0.1], of: [1, 0.5].map((rate) => ({ law: "exp", rate })) };
  const page = await open(t, singleFile + toFragment({ scenario: { ...classical, claims } }));
  await page.getByRole("button", { name: /^Add a / }).click();
  await input(page, "claims.of.2.rate").waitFor();
  assert.equal(await input(page, "claims.weights").inputValue(), "0.6000003, 0.0666667, 0.333333");
});

test("amounts of claims stay out of the address, and a link that lists them in a pin says so", async (t) => {
  const values = Array.from({ length: 20 }, (_, i) => (i + 1) / 16);
  const pinned = { scenario: { ...classical, claims: { law: "discrete", values, probs: values.map(() => 0.05) } } };
  const page = await open(t, singleFile + toFragment({ scenario: classical, pinned }), CLIPBOARD);
  await input(page, "capital").fill("5");
  await copiedLink(page);
  await page.getByText("It holds the amounts of the claims").waitFor();
  assert.equal(new URL(page.url()).hash, "#in-this-tab");
});
