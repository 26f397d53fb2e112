import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { mkdtempSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  answer,
  dist,
  host,
  input,
  OPENING,
  OPENING_AT_1000,
  onPath,
  open,
  scratch,
  scratchFile,
  settled,
  singleFile,
  tab,
} from "./support.mjs";
import { openInWebKit, webKitMissing } from "./webkit.mjs";

test("the single file in Firefox", {
  skip: !onPath("firefox-esr") && "firefox-esr is not installed",
  timeout: 120_000,
}, async (t) => {
  let report;
  const reported = new Promise((resolve) => {
    report = resolve;
  });
  const { url } = await host(t, (path) => report(decodeURIComponent(path)));
  const probe = `<script>const timer = setInterval(() => {
    const root = document.querySelector("ruin-calculator").shadowRoot;
    if (!root?.querySelector('[data-state="ready"] svg.plot')) return;
    clearInterval(timer);
    location = "${url}/" + encodeURIComponent(root.querySelector(".headline").textContent);
  }, 100)</script>`;
  const profile = mkdtempSync(join(scratch, "firefox"));
  // Its own background requests go to a closed port on this machine.
  const preferences = {
    "network.proxy.type": 1,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.http_port": 1,
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.ssl_port": 1,
    "network.proxy.failover_direct": false,
    "network.proxy.allow_bypass": false,
    "network.captive-portal-service.enabled": false,
    "network.connectivity-service.enabled": false,
  };
  scratchFile(
    join(profile.slice(scratch.length), "user.js"),
    Object.entries(preferences)
      .map((pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});\n`)
      .join(""),
  );
  const file = scratchFile("firefox.html", readFileSync(join(dist, "ruin.html"), "utf8") + probe);
  const firefox = spawn("firefox-esr", ["--headless", "--no-remote", "--profile", profile, `file://${file}`], {
    stdio: "ignore",
  });
  t.after(() => new Promise((ended) => firefox.once("exit", ended).kill()));
  assert.ok((await reported).includes(OPENING));
});

test("the main job in WebKit", { skip: webKitMissing, timeout: 240_000 }, async (t) => {
  const browser = await openInWebKit(t);
  const shows = (selector, text) =>
    browser.waitFor(
      (selector, text) =>
        [...(document.querySelector("ruin-calculator")?.shadowRoot?.querySelectorAll(selector) ?? [])].find((element) =>
          element.textContent.includes(text),
        ),
      selector,
      text,
    );
  const warnings = () =>
    browser.evaluate(
      () => document.querySelector("ruin-calculator").shadowRoot.querySelectorAll(".overview .warning").length,
    );
  const site = await host(t, (path) => readFileSync(join(dist, "site", path)));
  for (const url of [singleFile, site.url]) {
    await browser.goto(url);
    await shows('[data-state="ready"] .headline', OPENING);
    await shows(".tile", "20% above the computed value");
    await shows("svg.plot", "Initial capital");
    assert.equal(await warnings(), 0);
    await browser.click(await shows("button", "Copy link"));
    await shows(".notice", "The link is copied");
    for (const name of ["Your claims", "Try a synthetic sample", "Use this fit"])
      await browser.click(await shows("button", name));
    await shows(".explorer .finding", "falls to 0.5% with a capital of");
  }
});

test("Copy link writes while the click is still being handled, as Safari demands", async (t) => {
  const before = () => {
    let clicking = false;
    for (const capture of [true, false]) {
      const note = () => {
        clicking = capture;
      };
      addEventListener("click", note, { capture });
    }
    navigator.clipboard.writeText = async (text) => {
      if (!clicking) throw new DOMException("No gesture", "NotAllowedError");
      globalThis.copied = text;
    };
  };
  const page = await open(t, singleFile, { before });
  await input(page, "capital").fill("1000");
  await page.getByRole("button", { name: "Copy link" }).click();
  assert.equal(await page.locator(".notice span").textContent(), "The link is copied.");
  await answer(await open(t, await page.evaluate(() => copied)), OPENING_AT_1000);
});

test("the page follows the system's theme, without the light-dark() that older browsers lack", async (t) => {
  assert.ok(!readFileSync(join(dist, "ruin.js"), "utf8").includes("light-dark("));
  const page = await open(t, singleFile, { colorScheme: "light" });
  const brightness = () => page.locator("h1").evaluate((title) => Number(/\d+/.exec(getComputedStyle(title).color)));
  assert.ok((await brightness()) < 64);
  await page.emulateMedia({ colorScheme: "dark" });
  await page.locator(".frame.dark").waitFor();
  assert.ok((await brightness()) > 192);
});

/** The best-known additions since Chrome 111, Firefox 115 and Safari 16.4. */
function removeNewerApis() {
  const iterators = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
  for (const [owner, names] of [
    [globalThis, "Iterator requestIdleCallback scheduler navigation Float16Array Temporal"],
    [iterators, "map filter take drop flatMap reduce toArray forEach some every find"],
    [Set.prototype, "union intersection difference symmetricDifference isSubsetOf isSupersetOf isDisjointFrom"],
    [Object, "groupBy"],
    [Map, "groupBy"],
    [Array, "fromAsync"],
    [Promise, "withResolvers try"],
    [RegExp, "escape"],
    [AbortSignal, "any"],
    [URL, "canParse parse"],
    [Uint8Array, "fromBase64 fromHex"],
    [Uint8Array.prototype, "toBase64 toHex"],
    [ArrayBuffer.prototype, "transfer"],
    [Blob.prototype, "bytes"],
    [Response.prototype, "bytes"],
    [ReadableStream, "from"],
    [ReadableStream.prototype, "values"],
    [Element.prototype, "checkVisibility"],
  ]) {
    for (const name of names.split(" ")) delete owner[name];
  }
  delete ReadableStream.prototype[Symbol.asyncIterator];
  globalThis.Worker = undefined; // so that the workers' code runs here, without them too
}

test("the main job needs no API that the oldest supported browsers lack", async (t) => {
  const page = await open(t, singleFile, { before: removeNewerApis });
  await answer(page, OPENING);
  await settled(page);
  await tab(page, "Your claims");
  for (const name of ["Try a synthetic sample", "Use this fit", "Copy link"])
    await page.getByRole("button", { name }).click();
  await page.getByText("falls to 0.5% with a capital of").first().waitFor();
});
