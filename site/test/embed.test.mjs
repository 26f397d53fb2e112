import assert from "node:assert/strict";
import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { unzipSync } from "fflate";
import { toFragment } from "../../.cache/units.mjs";
import { needs, textOfPdf } from "./recipes.mjs";
import {
  answer,
  classical,
  command,
  dist,
  downloaded,
  host,
  input,
  OPENING,
  OPENING_AT_1000,
  open,
  scratch,
  scratchFile,
  settled,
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
    element('editable="capital claims.rate" views="answer"', { ...classical, capital: [i] }).replace(
      "></",
      "><svg></svg></",
    ),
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

test("an editable premium rate shows what the loading amounts to, and then takes its place", async (t) => {
  const loaded = { ...classical, premium: { process: "linear", loading: 0.25 } };
  const both = element('id="both" editable="premium.rate premium.loading"', loaded);
  const page = await open(t, fromDisk("rate.html", element('id="rate" editable="premium.rate"', loaded) + both));
  const calculator = page.locator("#rate");
  await answer(calculator, "0.108");
  const rate = input(calculator, "premium.rate");
  assert.equal(await rate.inputValue(), "1.25");
  await rate.selectText();
  await page.keyboard.type("2.50");
  await answer(calculator, (0.4 * Math.exp(-6)).toExponential(2).slice(0, 4));
  await calculator.getByText("The premium is 2.5 a year, a loading of 150%.").waitFor();
  assert.equal(await rate.inputValue(), "2.50");
  await answer(page.locator("#both"), "0.108");
  assert.deepEqual(await page.locator("#both input[name]").evaluateAll((all) => all.map(({ name }) => name)), [
    "premium.loading",
  ]);
});

test("an editable field that the scenario lacks is named, and the rest works", async (t) => {
  const scenario = { ...classical, claims: { law: "exp", mean: 1 } };
  const page = await open(t, fromDisk("slips.html", element('editable="captal claims.rate interest"', scenario)));
  await answer(page, "0.108");
  for (const path of ["captal", "claims.rate"]) await page.getByText(`no field "${path}"`).waitFor();
  assert.deepEqual([await page.getByText("no field").count(), await page.locator("legend").count()], [2, 0]);
  await input(page, "interest").waitFor();
});

test("a narrow embed has room for a list of capitals, and marks one that is cut", async (t) => {
  const body = element('editable="capital"', { ...classical, capital: [10, 100, 200, 500] });
  const page = await open(t, fromDisk("narrow.html", body), { viewport: { width: 600, height: 700 } });
  await answer(page, "0.108");
  assert.deepEqual(
    await input(page, "capital").evaluate((field) => [
      field.scrollWidth <= field.clientWidth,
      getComputedStyle(field).textOverflow,
    ]),
    [true, "ellipsis"],
  );
});

test("the working calls a bound no error, and says what R ignores", async (t) => {
  const scenarios = [classical, { ...classical, horizon: 5, interest: 0.05 }];
  const page = await open(t, fromDisk("working.html", scenarios.map((each) => element("reveal", each)).join("")));
  const texts = [];
  for (const calculator of await page.locator("ruin-calculator").all()) {
    await calculator.getByLabel("Your guess").fill("0.1");
    await calculator.getByLabel("Your guess").press("Enter");
    texts.push(await calculator.locator(".working ol").textContent());
  }
  assert.match(texts[0], /25% above the computed value here.*C·e\^\(−R·u\), with the capital u/);
  assert.doesNotMatch(texts[0], /ignore|too high/);
  assert.match(texts[1], /R and the bound ignore the horizon and interest\..* times the computed value here/);
});

test("the Embed panel: a preview, the snippets and the files that they need", async (t) => {
  const permissions = ["clipboard-read", "clipboard-write"];
  const page = await open(t, singleFile + toFragment({ scenario: classical }), { offline: true, permissions });
  await page.getByRole("button", { name: "Embed" }).click();
  await answer(page.getByRole("group", { name: "Preview" }), "0.108");
  const take = async (host) => {
    await page.getByRole("combobox", { name: "Host" }).selectOption(host);
    await page.getByRole("button", { name: "Copy", exact: true }).click();
    await page.getByText("Copied.").waitFor();
    const file = await downloaded(page, page.getByRole("button", { name: /^Download ruin/ }));
    return { file, snippet: await page.evaluate(() => navigator.clipboard.readText()) };
  };
  const built = (name) => readFileSync(join(dist, name));

  const asElement = await take("page");
  assert.ok(asElement.file.equals(built("ruin.js")));
  await answer(await open(t, `file://${scratchFile("element.html", asElement.snippet)}`), "0.108");
  assert.ok((await take("notebook")).file.equals(built("ruin-widget.mjs")));

  const asBlock = await take("quarto");
  const files = Object.entries(unzipSync(asBlock.file));
  assert.equal(files.length, readdirSync(join(dist, "_extensions/ruin")).length);
  for (const [name, content] of files) assert.ok(built(name).equals(content), name);
  const words = [join(dist, "_extensions/ruin/ruin-calculator.mjs"), "embed", "-"];
  assert.equal(command("node", words, { input: asBlock.snippet.replace(/```.*/g, "") }).trim(), asElement.snippet);

  const { url } = await host(t, withFiles((await take("frame")).snippet));
  const framed = await open(t, url, { viewport: { width: 700, height: 900 } });
  await answer(framed.frameLocator("iframe"), "0.108");
  await settled(framed.frames()[1]);
  await framed.frames()[1].waitForFunction(() => {
    const frame = document.querySelector("ruin-calculator").shadowRoot.querySelector(".frame");
    return frame.scrollHeight <= innerHeight && document.documentElement.scrollHeight <= innerHeight;
  });
});

test("the picture shows with scripts off, without the script, and when the engine cannot start", async (t) => {
  const words = [join(dist, "_extensions/ruin/ruin-calculator.mjs"), "embed", "-"];
  const snippet = command("node", words, { input: JSON.stringify(classical) });
  const whole = await host(t, withFiles(snippet));
  const bare = await host(t, (path) => (path === "/index.html" ? snippet : assert.fail()));
  const strict = await host(t, withFiles(snippet), { "content-security-policy": "script-src 'self'" });
  const pages = [
    await open(t, whole.url, { javaScriptEnabled: false }),
    await open(t, bare.url, { allow: /404/ }),
    await open(t, strict.url, { allow: /./ }),
  ];
  await pages[2].getByText("engine could not be loaded").waitFor();
  for (const page of pages) await page.locator("ruin-calculator > svg", { hasText: "0.108268" }).waitFor();
  const live = await open(t, whole.url);
  await answer(live, "0.108");
  await live.locator("ruin-calculator > svg").waitFor({ state: "hidden" });
});

test("calculators without a picture print, though hidden or far down", needs(), async (t) => {
  const far = [1, 2].map((capital) => element('editable=""', { ...classical, capital }));
  const style = "<style>@media screen { aside { display: none } }</style>";
  const page = await open(
    t,
    fromDisk("far.html", `${style}<p style="height:3000px"></p>${far[0]}<aside>${far[1]}</aside>`),
  );
  await page.locator('aside [data-state="ready"] [aria-busy="false"] svg.plot').first().waitFor({ state: "attached" });
  const text = textOfPdf(await page.pdf());
  for (const capital of [1, 2]) assert.ok(text.includes((0.8 * Math.exp(-capital / 5)).toFixed(6)), text);
  assert.equal(text.split("Initial capital").length - 1, 2);
});

test("it takes the host's letters, and yields to its attribute and variables", async (t) => {
  const page = await open(
    t,
    fromDisk("styled.html", `<main style="font: 18px serif">${element('views="answer"')}</main>`),
  );
  await answer(page, "0.108");
  const looks = () =>
    page.locator(".frame").evaluate((frame) => {
      const { fontFamily, fontSize, color, backgroundColor } = getComputedStyle(frame);
      return [fontFamily, fontSize, color, backgroundColor];
    });
  assert.deepEqual((await looks()).toSpliced(2, 1), ["serif", "18px", "rgba(0, 0, 0, 0)"]);
  await input(page, "capital").fill("5");
  await page.locator("ruin-calculator").evaluate((calculator) => calculator.setAttribute("theme", "dark"));
  await page.locator(".frame.dark.opaque").waitFor();
  await answer(page, "0.294");
  await page.addStyleTag({
    content: "main { --ruin-font: monospace; --ruin-font-size: 13px; --ruin-text: red; --ruin-background: blue }",
  });
  assert.deepEqual(await looks(), ["monospace", "13px", "rgb(255, 0, 0)", "rgb(0, 0, 255)"]);
});

test("an exercise shows nothing of its answer before a guess", async (t) => {
  const words = [join(dist, "_extensions/ruin/ruin-calculator.mjs"), "embed", "-", "--reveal", "--editable=capital"];
  const snippet = command("node", words, { input: JSON.stringify(classical) });
  assert.ok(snippet.includes("how likely is ultimate ruin?") && !snippet.includes("0.108"));
  const page = await open(t, `file://${scratchFile("exercise.html", snippet)}`);
  const guess = page.getByLabel("Your guess");
  await guess.fill("20");
  await guess.press("Enter");
  await page.getByText("A probability is from 0 to 1").waitFor();
  assert.deepEqual([await page.getByText("0.108").count(), await guess.inputValue()], [0, "20"]);
  await guess.fill("1/20");
  await page.getByRole("button", { name: "Show the answer" }).click();
  await answer(page, "0.108");
  await page.getByText("You guessed 0.05. The answer is 0.108268, so your guess is 2.2 times too low.").waitFor();
  await page.getByText(`e^(−0.200000 × 10) = ${Math.exp(-2).toFixed(6)}`).waitFor();
  await input(page, "capital").fill("5");
  await page.getByText("Before your changes: With a capital of 10").waitFor();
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
