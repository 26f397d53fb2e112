import assert from "node:assert/strict";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { answer, dist, downloaded, input, open, scratch, scratchFile, singleFile } from "./support.mjs";

// What users stored with format 1. These files never change, and every release has to open them whole.
const stored = (name) => readFileSync(new URL(`stored/${name}`, import.meta.url), "utf8");
const saved = async (page) => JSON.parse(await downloaded(page, page.getByRole("button", { name: "Save" })));

test("version-1 links and scenario files open whole", async (t) => {
  const page = await open(t, singleFile);
  for (const { link, scenario, shows, seed } of JSON.parse(stored("links-v1.json"))) {
    await page.goto(singleFile + link);
    await answer(page, shows);
    assert.deepEqual([await saved(page), await input(page, "options.seed").inputValue()], [scenario, seed]);
  }
  for (const { scenario, shows } of JSON.parse(stored("links-v1.json"))) {
    await page.getByLabel("Open").setInputFiles(scratchFile("scenario.json", JSON.stringify(scenario)));
    await answer(page, shows);
    assert.deepEqual(await saved(page), scenario);
  }
});

test("version-1 embeds open", async (t) => {
  for (const name of ["ruin.js", "ruin.html"]) copyFileSync(join(dist, name), join(scratch, name));
  const page = await open(t, `file://${scratchFile("embeds.html", stored("embeds-v1.html"))}`, {
    viewport: { width: 1280, height: 3000 },
  });
  for (const scope of [...(await page.locator("ruin-calculator").all()), page.frameLocator("iframe")]) {
    await answer(scope, "0.108");
    assert.equal(await scope.locator("input[name]").count(), 1);
  }
});
