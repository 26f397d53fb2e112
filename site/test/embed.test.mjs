import assert from "node:assert/strict";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { toFragment } from "../../.cache/units.mjs";
import {
  answer,
  classical,
  command,
  dist,
  host,
  input,
  OPENING,
  OPENING_AT_1000,
  onPath,
  open,
  root,
  scratch,
  scratchFile,
  singleFile,
} from "./support.mjs";

for (const name of ["ruin.js", "ruin.html"]) copyFileSync(join(dist, name), join(scratch, name));
const element = (attributes = "", scenario = classical) =>
  `<ruin-calculator scenario='${JSON.stringify(scenario)}' ${attributes}></ruin-calculator>`;
const pageOf = (body) => `<!doctype html><meta charset="utf-8"><script src="ruin.js"></script>${body}`;
const fromDisk = (name, body) => `file://${scratchFile(name, pageOf(body))}`;
const withFiles = (index) => (path) => (path === "/index.html" ? index : readFileSync(join(dist, path)));

test("ten on a plain page from disk share one pool, keep their own style, and start when visible", async (t) => {
  const hostile = "<style>p, b, input { display: none !important } body { font-size: 60px; color: red }</style>";
  const ten = Array.from({ length: 10 }, (_, i) =>
    element('editable="capital claims.rate" views="answer"', { ...classical, capital: [i] }),
  );
  const before = () => {
    globalThis.started = { workers: 0, compiled: 0 };
    globalThis.Worker = new Proxy(Worker, { construct: (Real, args) => ++started.workers && new Real(...args) });
    WebAssembly.compile = new Proxy(WebAssembly.compile, {
      apply: (real, _, args) => ++started.compiled && real(...args),
    });
  };
  const page = await open(t, fromDisk("ten.html", hostile + ten.join('<div style="height:1500px"></div>')), { before });
  const all = await page.locator("ruin-calculator").all();
  await answer(all[0], "0.800");
  assert.equal(await page.locator("ruin-workbench").count(), 1);
  for (const [i, calculator] of all.entries()) {
    await calculator.scrollIntoViewIfNeeded();
    await answer(calculator, (0.8 * Math.exp(-i / 5)).toFixed(3));
  }
  const { workers, compiled, cores, leaked } = await page.evaluate(() => ({
    ...started,
    cores: navigator.hardwareConcurrency,
    leaked: "Go" in window || "process" in window,
  }));
  assert.ok(workers <= cores + 1 && compiled === 1 && !leaked, `${workers} workers, compiled ${compiled} times`);
  assert.deepEqual(await all[9].locator("input[name]").evaluateAll((fields) => fields.map(({ name }) => name)), [
    "capital",
    "claims.rate",
  ]);
  await input(all[9], "capital").fill("5");
  await answer(all[9], "0.294");
  await all[9].evaluate((calculator, scenario) => Object.assign(calculator, { scenario }), classical);
  await answer(all[9], "0.108");
});

test("a bad attribute gets a message", async (t) => {
  const page = await open(
    t,
    fromDisk(
      "bad.html",
      `<ruin-calculator scenario="{"></ruin-calculator>${element('views="chart"')}${element("", { ...classical, capital: -1 })}`,
    ),
  );
  for (const text of ["attributes cannot be read", 'no view "chart"', "capital: must be at least 0"])
    await page.getByText(text).first().waitFor();
});

test("both snippets of the Embed button work", async (t) => {
  const page = await open(t, singleFile + (await toFragment({ scenario: classical })));
  await answer(page, "0.108");
  await page.getByRole("button", { name: "Embed" }).click();
  await page.waitForFunction(() =>
    document
      .querySelector("ruin-calculator")
      .shadowRoot.querySelectorAll(".snippet textarea")[1]
      ?.value.includes("#v1="),
  );
  const [asElement, asFrame] = await page
    .locator(".snippet textarea")
    .evaluateAll((areas) => areas.map(({ value }) => value));
  await answer(await open(t, `file://${scratchFile("element.html", asElement)}`), "0.108");
  const { url } = await host(t, withFiles(asFrame));
  await answer((await open(t, url)).frameLocator("iframe"), "0.108");
});

test("the whole site works in a frame with scripts alone", async (t) => {
  const { url } = await host(
    t,
    withFiles('<iframe sandbox="allow-scripts" src="site/" width="1100" height="800"></iframe>'),
  );
  const frame = (await open(t, url)).frameLocator("iframe");
  await answer(frame, OPENING);
  await input(frame, "capital").fill("1000");
  await answer(frame, OPENING_AT_1000);
});

test("a reveal.js slide", async (t) => {
  const reveal = `file://${join(root, "site/node_modules/reveal.js/dist/reveal")}`;
  const page = await open(
    t,
    fromDisk(
      "slides.html",
      `<link rel="stylesheet" href="${reveal}.css"><div class="reveal"><div class="slides">
    <section>Title</section><section>${element('editable="capital" views="answer capital"')}</section><section>End</section></div></div>
    <script src="${reveal}.js"></script><script>Reveal.initialize()</script>`,
    ),
  );
  await page.waitForFunction(() => Reveal.isReady());
  await page.keyboard.press("ArrowRight");
  await answer(page, "0.108");
  await input(page, "capital").fill("");
  await input(page, "capital").pressSequentially("1 0.");
  await input(page, "capital").press("ArrowLeft");
  assert.deepEqual(await page.evaluate(() => [Reveal.getIndices().h, Reveal.isPaused()]), [1, false]);
  assert.equal(await input(page, "capital").inputValue(), "1 0.");
});

test("Markdown through pandoc", { skip: !onPath("pandoc") && "pandoc is not installed" }, async (t) => {
  const notes = scratchFile(
    "notes.md",
    `# Notes\n\n\`\`\`{=html}\n<script src="ruin.js"></script>\n${element()}\n\`\`\`\n`,
  );
  const template = scratchFile("template.html", '<!doctype html><meta charset="utf-8">$body$');
  await answer(
    await open(t, `file://${scratchFile("notes.html", command("pandoc", ["--quiet", "--template", template, notes]))}`),
    "0.108",
  );
});

test("the documented policy is enough, and without workers the page's thread takes over", async (t) => {
  const policy = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'";
  const simulated = pageOf(
    element(`options='{"method":"crude","paths":200000}'`, { ...classical, horizon: 5, capital: [2] }),
  );
  const results = [];
  for (const workers of ["blob:", "'none'"]) {
    const { url } = await host(t, withFiles(simulated), {
      "content-security-policy": `${policy}; worker-src ${workers}`,
    });
    const page = await open(t, url, { allow: workers === "blob:" ? undefined : /worker-src/ });
    await answer(page, "Ruin within 5 years");
    await page.locator("svg.plot").waitFor();
    assert.equal(await page.getByText("does not allow Web Workers").count(), workers === "blob:" ? 0 : 1);
    results.push(await page.locator(".result.table tbody").textContent());
    // Only a thread that yields can fire the timer that cancels.
    const options = { method: "crude", paths: 1e14, maxSeconds: 1e5 };
    assert.equal(
      await page.evaluate(
        ([s, o]) => ruin.run(s, { ...o, signal: AbortSignal.timeout(300) }).catch(({ code }) => code),
        [classical, options],
      ),
      "aborted",
    );
  }
  assert.equal(results[0], results[1]);
});
