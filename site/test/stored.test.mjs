import assert from "node:assert/strict";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fromFragment } from "../../.cache/units.mjs";
import { answer, dist, downloaded, input, open, scratch, scratchFile, singleFile } from "./support.mjs";

// What users stored with format 1. These files never change, and every release has to open them whole.
const stored = (name) => readFileSync(new URL(`stored/${name}`, import.meta.url), "utf8");
const saved = async (page) => JSON.parse(await downloaded(page, page.getByRole("button", { name: "Save" })));
const scenarioIn = ({ page: _, ...scenario }) => scenario;

test("version-1 links and scenario files open whole", async (t) => {
  const page = await open(t, singleFile);
  for (const { link, scenario, shows, seed } of JSON.parse(stored("links-v1.json"))) {
    await page.goto(singleFile + link);
    await answer(page, shows);
    assert.deepEqual([scenarioIn(await saved(page)), await input(page, "options.seed").inputValue()], [scenario, seed]);
  }
  for (const { scenario, shows } of JSON.parse(stored("links-v1.json"))) {
    await page.getByLabel("Open").setInputFiles(scratchFile("scenario.json", JSON.stringify(scenario)));
    await answer(page, shows);
    assert.deepEqual(await saved(page), scenario);
  }
});

// A geometric number of exponential claims exceeds 2 with the chance e⁻¹/2 = 0.1839.
test("version-1 links with the added keys open whole", async (t) => {
  for (const { link, stored: held, shows } of JSON.parse(stored("links-v1-additions.json"))) {
    const page = await open(t, singleFile + link, { permissions: ["clipboard-read", "clipboard-write"] });
    await answer(page, shows);
    await page.getByRole("button", { name: "Copy link" }).click();
    const copied = await page.evaluate(() => navigator.clipboard.readText());
    assert.deepEqual(await fromFragment(new URL(copied).hash), held);
  }
});

for (const name of ["ruin.js", "ruin.html"]) copyFileSync(join(dist, name), join(scratch, name));

test("version-1 embeds with the added attributes open", async (t) => {
  const url = `file://${scratchFile("additions.html", stored("embeds-v1-additions.html"))}`;
  const page = await open(t, url, { viewport: { width: 1280, height: 1500 } });
  for (const scope of [page, page.frameLocator("iframe")]) {
    await scope.locator(".frame.dark").getByLabel("Your guess").fill("0.1");
    await scope.getByRole("button", { name: "Show the answer" }).click();
    await answer(scope, "0.108");
  }
  await page.getByText(`falls to 1% with a capital of ${(5 * Math.log(80)).toFixed(2)}`).waitFor();
});

test("version-1 embeds open", async (t) => {
  const page = await open(t, `file://${scratchFile("embeds.html", stored("embeds-v1.html"))}`, {
    viewport: { width: 1280, height: 3000 },
  });
  for (const scope of [...(await page.locator("ruin-calculator").all()), page.frameLocator("iframe")]) {
    await answer(scope, "0.108");
    assert.equal(await scope.locator("input[name]").count(), 1);
  }
});
