import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { answer, command, dist, downloaded, host, open, root, scratch, scratchFile, start } from "./support.mjs";

const site = join(dist, "site");
const built = (path) => readFileSync(join(site, path));
const named = (pattern) => readdirSync(site).find((name) => pattern.test(name));

test("the single file is at most 3 MB and carries the licences", () => {
  assert.ok(statSync(join(dist, "ruin.html")).size <= 3_000_000);
  const text = readFileSync(join(dist, "ruin.html"), "utf8");
  for (const name of [
    "The Gonum Authors",
    "The Go Authors",
    "safejs",
    "Observable",
    "comlink",
    "papaparse",
    "lit-html",
  ])
    assert.ok(text.includes(name), name);
});

test("serve.go", async (t) => {
  const [binary, folder] = [join(scratch, "ruin"), join(scratch, "site")];
  command("go", ["build", "-o", binary, "."], { cwd: root });
  cpSync(site, folder, { recursive: true });
  symlinkSync(scratchFile("outside.txt", "not part of the site"), join(folder, "link.txt"));
  const url = await start(t, binary, ["-dir", folder]);
  const page = await open(t, url);
  await answer(page, "3.48");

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

  const copy = scratchFile(
    "copy.html",
    await downloaded(page, page.getByRole("button", { name: "Download for offline" })),
  );
  await answer(await open(t, `file://${copy}`, { offline: true }), "3.48");
});

test("the site's policy stops inline script", async (t) => {
  const page = await open(t, (await host(t, built)).url, { allow: /Content Security Policy/ });
  await answer(page, "3.48");
  const ran = await page.evaluate(() => {
    document.head.append(Object.assign(document.createElement("script"), { textContent: "window.ran = true" }));
    return Boolean(window.ran);
  });
  assert.equal(ran, false);
});

test("under a sub-path with a wrong MIME type, then a new release, then offline", async (t) => {
  const [app, wasm] = [named(/^app\./), named(/\.wasm$/)];
  let released = false;
  const renamed = (text) =>
    text
      .replaceAll(app, "app.next.js")
      .replaceAll(wasm, "ruin.next.wasm")
      .replace('RELEASE="', 'RELEASE="next')
      .replace("How likely", "How very likely");
  const server = await host(t, (path) => {
    const name = /^\/course\/ruin\/(.*)/.exec(path)[1];
    if (!released) return built(name);
    if (name === app || name === wasm) throw new Error("gone");
    return name === "ruin.next.wasm" ? built(wasm) : renamed(String(built(name === "app.next.js" ? app : name)));
  });
  const page = await open(t, `${server.url}/course/ruin/`);
  const cached = async (name) => {
    const holds = (wanted) =>
      caches
        .keys()
        .then(
          (names) =>
            names.length === 1 && navigator.serviceWorker.controller !== null && caches.match(wanted).then(Boolean),
        );
    while (!(await page.evaluate(holds, name))) await page.waitForTimeout(100);
  };
  await answer(page, "3.48");
  await cached(wasm);
  await page.context().setOffline(true);
  await page.reload();
  await answer(page, "3.48");

  await page.context().setOffline(false);
  released = true;
  await page.reload();
  await page.getByText("How very likely").waitFor();
  await cached("ruin.next.wasm");
  server.stop();
  await page.reload();
  await page.getByText("How very likely").waitFor();
  await answer(page, "3.48");
});

test("an engine that does not load gives a readable message", async (t) => {
  const { url } = await host(t, (path) => (path.endsWith(".wasm") ? "<html>Please sign in</html>" : built(path)));
  await (await open(t, url)).getByText("Ruin's engine could not be loaded").waitFor();
});
