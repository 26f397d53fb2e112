import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, extname, join } from "node:path";
import { after } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { launch } from "./chromium.mjs";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const dist = join(root, "dist");
export const singleFile = pathToFileURL(join(dist, "ruin.html")).href;

const cases = JSON.parse(readFileSync(join(root, "core/testdata/reference.json"), "utf8"));
export const yang = cases.find(({ id }) => id === "yang-2011-table-1");

/** ψ(u) = 0.8·e^(−u/5). */
export const classical = {
  version: 1,
  model: "continuous",
  capital: [10],
  horizon: "infinite",
  claims: { law: "exp", rate: 1 },
  arrivals: { process: "poisson", rate: 1 },
  premium: { process: "linear", rate: 1.25 },
};

/** The page opens on ψ(u) = e^(−u/600)/1.2, at a capital of 2000. */
export const OPENING = (Math.exp(-2000 / 600) / 1.2).toPrecision(6);
export const OPENING_AT_1000 = (Math.exp(-1000 / 600) / 1.2).toPrecision(6);

export const scratch = mkdtempSync(join(tmpdir(), "ruin-test-"));
let browser;
after(async () => {
  await (await browser)?.close();
  rmSync(scratch, { recursive: true, force: true });
});

export function scratchFile(name, content) {
  writeFileSync(join(scratch, name), content);
  return join(scratch, name);
}

export const onPath = (name) => process.env.PATH.split(delimiter).some((folder) => existsSync(join(folder, name)));

export const command = (program, args, options) => execFileSync(program, args, { encoding: "utf8", ...options });

/**
 * Opens a page. The test fails if the page throws, breaks its policy, or asks another host for anything. What a
 * host's own theme asks for is named as foreign, and answered here with nothing.
 */
export async function open(t, url, { before, allow, foreign, ...options } = {}) {
  browser ??= launch();
  const context = await (await browser).newContext({ viewport: { width: 1280, height: 900 }, ...options });
  const page = await context.newPage();
  const faults = [];
  page.setDefaultTimeout(Number(process.env.RUIN_PATIENCE_MS ?? 60_000));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => {
    if (/^https?:\/\/(?!127\.0\.0\.1)/.test(request.url()) && !foreign?.test(request.url())) faults.push(request.url());
  });
  if (foreign)
    await page.route(
      ({ href }) => href.startsWith("http") && foreign.test(href),
      (route) => route.fulfill({ body: "" }),
    );
  t.after(async () => {
    await context.close();
    assert.deepEqual(
      faults.filter((fault) => !allow?.test(fault)),
      [],
    );
  });
  if (before) await page.addInitScript(before);
  await page.goto(url);
  return page;
}

/** A decimal, or one with more digits that rounds to it. */
function roundingTo(decimal) {
  const places = decimal.split(".")[1].length;
  const below = (decimal - 10 ** -places).toFixed(places);
  return new RegExp(`${decimal}(?![5-9])|${below}[5-9]`.replaceAll(".", "\\."));
}

/** Waits for a finished answer that holds the text. */
export function answer(scope, text) {
  const hasText = /^\d\.\d+$/.test(text) ? roundingTo(text) : text;
  return scope
    .locator('[data-state="ready"]:not(:has(ruin-form[aria-busy])) .result.answer', { hasText })
    .first()
    .waitFor();
}

export const settled = (page) =>
  page.waitForFunction(() => {
    const { shadowRoot } = document.querySelector("ruin-calculator");
    const drawn = [...shadowRoot.querySelectorAll(".drawing")].every(
      (box) => !box.offsetWidth || box.querySelector("svg"),
    );
    return drawn && !shadowRoot.querySelector("progress, .stale, .outdated, [aria-busy=true]");
  });

export const input = (scope, path) => scope.locator(`input[name="${path}"]`);

export const tab = (page, name) => page.getByRole("tab", { name }).click();

export const view = (scope, name) => scope.getByRole("combobox", { name: "View" }).selectOption(name);

export const add = (scope, path) => scope.getByLabel("Add to the model").selectOption(path);

export const button = (scope, name) => scope.getByRole("button", { name, exact: true }).first();

export async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
  return readFileSync(await download.path());
}

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".mjs": "text/javascript", ".css": "text/css" };

/** As the content of a path, leaves its request unanswered. */
export const STALL = Symbol("stall");

/** A plain static host on loopback. It knows no MIME type for wasm. find(path, response) gives the content, or throws. */
export async function host(t, find, headers = {}) {
  const server = createServer((request, response) => {
    const path = new URL(request.url, "http://127.0.0.1").pathname.replace(/\/$/, "/index.html");
    try {
      const content = find(path, response);
      if (content === STALL) return;
      response.writeHead(200, { "content-type": TYPES[extname(path)] ?? "text/plain", ...headers }).end(content);
    } catch {
      response.writeHead(path === "/favicon.ico" ? 204 : 404).end();
    }
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const stop = () => server.close().closeAllConnections();
  t.after(stop);
  return { url: `http://127.0.0.1:${server.address().port}`, stop };
}

/** Starts a server program on a free port, and resolves to the address that it prints. */
export function start(t, program, args, options) {
  const child = spawn(program, ["-addr", "127.0.0.1:0", ...args], { stdio: ["ignore", "pipe", "inherit"], ...options });
  t.after(() => child.kill());
  return new Promise((resolve, reject) => {
    child.stdout.on("data", (text) => /http:\S+/.test(text) && resolve(/http:\S+/.exec(text)[0]));
    child.on("error", reject).on("exit", () => reject(new Error(`${program} ended`)));
  });
}
