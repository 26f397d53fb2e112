import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import {
  answer,
  command,
  dist,
  downloaded,
  host,
  input,
  OPENING,
  OPENING_AT_1000,
  open,
  root,
  STALL,
  scratch,
  scratchFile,
  singleFile,
  start,
  tab,
} from "./support.mjs";

const site = join(dist, "site");
const built = (path) => readFileSync(join(site, path));
const named = (pattern) => readdirSync(site).find((name) => pattern.test(name));

test("the single file is at most 3 MB and carries the licences", async (t) => {
  assert.ok(statSync(join(dist, "ruin.html")).size <= 3_000_000);
  const text = await (await open(t, singleFile)).locator("footer pre").textContent();
  for (const name of [
    "The Gonum Authors",
    "The Go Authors",
    "safejs",
    "d3-array",
    "comlink",
    "papaparse",
    "lit-html",
    "xz-decompress",
    "Igalia",
  ])
    assert.ok(text.includes(name), name);
});

test("serve.go", async (t) => {
  const binary = join(scratch, "ruin");
  const folder = join(scratch, "site");
  command("go", ["build", "-o", binary, "."], { cwd: root });
  cpSync(site, folder, { recursive: true });
  symlinkSync(scratchFile("outside.txt", "not part of the site"), join(folder, "link.txt"));
  const url = await start(t, binary, ["-dir", folder]);
  const page = await open(t, url);
  await answer(page, OPENING);

  const status = (path) =>
    new Promise((resolve) => get(url, { path }, (response) => resolve(response.resume().statusCode)));
  for (const path of ["/../outside.txt", "/%2e%2e/outside.txt", "/..%2foutside.txt", "/link.txt", "//", "/go.mod"])
    assert.equal(await status(path), 404, path);
  assert.equal(
    (await fetch(url + named(/\.wasm$/), { method: "HEAD" })).headers.get("content-type"),
    "application/wasm",
  );
  const second = spawnSync(binary, ["-addr", new URL(url).host, "-dir", folder], { encoding: "utf8" });
  assert.deepEqual([second.status, /already in use.*-addr/.test(second.stderr)], [1, true]);

  const copy = scratchFile("copy.html", await downloaded(page, offlineButton(page)));
  await answer(await open(t, `file://${copy}`, { offline: true }), OPENING);
});

test("the site's policy stops inline script", async (t) => {
  const page = await open(t, (await host(t, built)).url, { allow: /Content Security Policy/ });
  await answer(page, OPENING);
  const ran = await page.evaluate(() => {
    document.head.append(Object.assign(document.createElement("script"), { textContent: "window.ran = true" }));
    return Boolean(window.ran);
  });
  assert.equal(ran, false);
});

const app = named(/^app\./);
const wasm = named(/\.wasm$/);

/** Serves the site under a sub-path. After release() its hashed files have other names, and the old ones are gone. */
async function releasingHost(t) {
  let released = false;
  const renamed = (text) =>
    text
      .replaceAll(app, "app.next.js")
      .replaceAll(wasm, "ruin.next.wasm")
      .replace('RELEASE="', 'RELEASE="next')
      .replace("How likely", "How very likely");
  const { url, stop } = await host(t, (path) => {
    const name = /^\/course\/ruin\/(.*)/.exec(path)[1];
    if (!released) return built(name);
    if (name === app || name === wasm) throw new Error("gone");
    return name === "ruin.next.wasm" ? built(wasm) : renamed(String(built(name === "app.next.js" ? app : name)));
  });
  const release = () => {
    released = true;
  };
  return { url: `${url}/course/ruin/`, stop, release };
}

/** Waits until the one stored release has this file. */
async function cached(page, name) {
  const holds = async (wanted) =>
    (await caches.keys()).length === 1 && navigator.serviceWorker.controller && Boolean(await caches.match(wanted));
  while (!(await page.evaluate(holds, name))) await page.waitForTimeout(100);
}

const offlineButton = (page) => page.getByRole("button", { name: "Download for offline" });

test("under a sub-path with a wrong MIME type, then a new release, then offline", async (t) => {
  const server = await releasingHost(t);
  const page = await open(t, server.url);
  await answer(page, OPENING);
  await cached(page, wasm);
  await page.context().setOffline(true);
  await page.reload();
  await answer(page, OPENING);

  await page.context().setOffline(false);
  server.release();
  await page.reload();
  await page.getByText("How very likely").waitFor();
  await cached(page, "ruin.next.wasm");
  server.stop();
  await page.reload();
  await page.getByText("How very likely").waitFor();
  await answer(page, OPENING);
});

test("a tab from before a release still downloads the offline copy and reads claims, with no network too", async (t) => {
  const server = await releasingHost(t);
  const page = await open(t, server.url);
  await answer(page, OPENING);
  await cached(page, wasm);
  await input(page, "capital").fill("1000");
  await answer(page, OPENING_AT_1000);
  server.release();
  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  await cached(page, "ruin.next.wasm");
  server.stop();
  const copy = scratchFile("after-release.html", await downloaded(page, offlineButton(page)));
  await answer(await open(t, `file://${copy}`, { offline: true }), OPENING_AT_1000);
  await tab(page, "Your claims");
  await page.getByRole("button", { name: "Try a synthetic sample" }).click();
  await page.getByRole("button", { name: "Use this fit" }).waitFor();
});

test("an offline copy that cannot be made says so", async (t) => {
  let reply;
  const { url } = await host(t, (path) => (path === "/ruin.html" ? reply() : built(path)));
  const page = await open(t, url, { serviceWorkers: "block", allow: /404/ });
  for (const [given, reason] of [
    [() => built("missing"), "answered 404"],
    [() => "<html>Please sign in</html>", "another page"],
  ]) {
    reply = given;
    await offlineButton(page).click();
    await page.locator(".notice.problem", { hasText: reason }).waitFor();
  }
});

test("a reload on a stalled connection comes from the cache", async (t) => {
  let respond = built;
  const page = await open(t, (await host(t, (...request) => respond(...request))).url);
  await cached(page, wasm);
  const afterHeaders = (_, response) => {
    response.writeHead(200, { "content-type": "text/html" }).write("<!doctype html>");
    return STALL;
  };
  for (respond of [() => STALL, afterHeaders]) {
    await page.reload();
    await answer(page, OPENING);
  }
});

test("an engine that does not load gives a readable message", async (t) => {
  const { url } = await host(t, (path) => (path.endsWith(".wasm") ? "<html>Please sign in</html>" : built(path)));
  await (await open(t, url)).getByText("Ruin's engine could not be loaded").waitFor();
});
