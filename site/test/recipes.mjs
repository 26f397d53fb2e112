// Takes recipes from docs/embedding.md, and checks what a tool made of them.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { unzipSync } from "fflate";
import { find } from "./chromium.mjs";
import { answer, command, dist, host, onPath, open, root, scratch, settled } from "./support.mjs";

const manual = readFileSync(join(root, "docs/embedding.md"), "utf8");

/** The code blocks under a heading, by their language. */
export function recipe(heading) {
  const section = manual.split(/^#{2,3} /m).find((text) => text.startsWith(`${heading}\n`));
  return Object.fromEntries(
    [...section.matchAll(/^(`{3,})(\w+)\n(.*?)^\1$/gms)].map(([, , kind, code]) => [kind, code]),
  );
}

/** Every recipe has the model ψ(u) = 0.8·e^(−u/5), at a capital of 10. */
export const ANSWER = (0.8 * Math.exp(-2)).toFixed(6);
export const AFTER = "The notes go on.";
export const BLOCK = recipe("A fenced block").markdown;

/** Notes whose calculator lies far below the fold. */
export const notesWith = (calculator) => `# Ruin theory\n\n${"Some prose.\n\n".repeat(45)}${calculator}\n${AFTER}\n`;

export function needs(...programs) {
  const missing = [...programs, "pdftotext"].filter((program) => !onPath(program));
  return { skip: missing.length > 0 && `${missing.join(", ")} is not installed` };
}

/** A folder with these files, and with the package for notes unzipped in it. */
export function project(name, files) {
  const notes = unzipSync(readFileSync(join(dist, "packages/ruin-notes.zip")));
  for (const [path, content] of Object.entries({ ...notes, ...files }).filter(([path]) => !path.endsWith("/"))) {
    mkdirSync(dirname(join(scratch, name, path)), { recursive: true });
    writeFileSync(join(scratch, name, path), content);
  }
  return join(scratch, name);
}

export function attempt(cwd, script) {
  const PATH = join(root, "site/test/tools/node_modules/.bin") + delimiter + process.env.PATH;
  const env = { ...process.env, PATH, CHROME_PATH: find(), LC_ALL: "C.UTF-8" };
  return spawnSync("sh", ["-ec", script], { cwd, env, encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] });
}

export function build(cwd, script) {
  const { status, stdout, stderr } = attempt(cwd, script);
  assert.equal(status, 0, stdout + stderr);
}

export const textOfPdf = (pdf) => command("pdftotext", ["-", "-"], { input: pdf });

export function assertPrinted(pdf) {
  const text = textOfPdf(pdf);
  for (const part of [ANSWER, "Computed probability", "Initial capital", AFTER])
    assert.ok(text.includes(part), `${part} in ${text}`);
}

/** Serves a folder under a sub-path, as a course's site would. */
export async function served(t, folder) {
  const { url } = await host(t, (path) => readFileSync(join(folder, decodeURIComponent(path).replace("/course", ""))));
  return `${url}/course`;
}

export const darken = (page) =>
  page.addStyleTag({ content: "html, body, body * { background: #111 !important; color: #eee !important }" });

/** The page prints unscrolled, computes, keeps its later text, and follows a dark theme. */
export async function assertAtHome(t, url, { toDark = darken, ...options } = {}) {
  const page = await open(t, url, { viewport: { width: 1200, height: 700 }, ...options });
  assertPrinted(await page.pdf());
  const calculator = page.locator("ruin-calculator");
  await calculator.scrollIntoViewIfNeeded();
  await answer(calculator, ANSWER);
  await settled(page);
  await page.getByText(AFTER).waitFor();
  assert.equal(await calculator.getByText(AFTER).count(), 0);
  const [form, chart, whole] = await Promise.all(
    [calculator.locator("ruin-form"), calculator.locator(".drawing"), calculator].map((part) => part.boundingBox()),
  );
  assert.ok(form.x + form.width <= chart.x && whole.height < 600, JSON.stringify({ form, chart, whole }));
  await calculator.locator(".frame:not(.dark)").waitFor();
  await toDark(page);
  await calculator.locator(".frame.dark:not(.opaque)").waitFor();
  assertPrinted(await page.pdf());
}

/** The calculator on the open slide is whole, and its letters are at least so large on a screen of 720 px. */
export async function assertOnSlide(page) {
  await answer(page, ANSWER);
  await page.waitForFunction(() => {
    const frame = document.querySelector("ruin-calculator").shadowRoot.querySelector(".frame:not(.behind)");
    const box = frame?.getBoundingClientRect();
    const letters = frame && (Number.parseFloat(getComputedStyle(frame).fontSize) * box.width) / frame.offsetWidth;
    return letters >= 17 && box.top > 0 && box.bottom <= innerHeight && frame.scrollHeight <= frame.clientHeight + 1;
  });
}
