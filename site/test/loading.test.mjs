import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import {
  answer,
  classical,
  command,
  dist,
  downloaded,
  host,
  OPENING,
  open,
  root,
  scratch,
  scratchFile,
  settled,
  singleFile,
  tab,
} from "./support.mjs";

const library = join(dist, "ruin.mjs");
const wholePage = (script) => `<!doctype html><meta charset="utf-8"><ruin-calculator page></ruin-calculator>${script}`;
const withLibrary = (path) =>
  path === "/index.html" ? wholePage('<script src="ruin.js"></script>') : readFileSync(join(dist, path));
const workerWarnings = (page) => page.locator(".warning", { hasText: "Web Workers" }).allTextContents();

async function fitSample(page) {
  await tab(page, "Your claims");
  await page.getByRole("button", { name: "Try a synthetic sample" }).click();
  await page.getByRole("button", { name: "Use this fit" }).waitFor();
}

async function offlineCopy(page) {
  const copy = await downloaded(page, page.getByRole("button", { name: "Download for offline" }));
  return `file://${scratchFile("copy.html", copy)}`;
}

async function checkCopyWithClaims(t, page) {
  const copy = await open(t, await offlineCopy(page), { offline: true });
  await copy.getByRole("button", { name: "Use this fit" }).waitFor();
  await tab(copy, "Calculator");
  await answer(copy, OPENING);
}

for (const flag of ["--target=es2020", "--keep-names"]) {
  test(`bundled again with ${flag}, the workers and the offline copy work`, async (t) => {
    const outfile = `--outfile=${join(scratch, "again.js")}`;
    command("go", ["tool", "esbuild", library, "--bundle", "--minify", flag, outfile, "--log-level=error"], {
      cwd: root,
    });
    const page = await open(t, `file://${scratchFile("again.html", wholePage('<script src="again.js"></script>'))}`);
    await answer(page, OPENING);
    assert.deepEqual(await workerWarnings(page), []);
    await settled(page);
    const engines = page.workers().length;
    await fitSample(page);
    assert.ok(engines >= 2 && page.workers().length > engines, "the reader has a worker too");
    await checkCopyWithClaims(t, page);
  });
}

test("an offline copy of an offline copy is the same file", async (t) => {
  const first = await offlineCopy(await open(t, singleFile));
  const text = readFileSync(new URL(first), "utf8");
  const withoutScenario = text.replace(/<script type="application\/json">.*?<\/script>/, "");
  assert.ok(withoutScenario === readFileSync(new URL(singleFile), "utf8"));
  const second = await offlineCopy(await open(t, first));
  assert.ok(readFileSync(new URL(second), "utf8") === text);
});

test("in Node, after lit", () => {
  const program = `import "lit";
    const { run } = await import(${JSON.stringify(pathToFileURL(library))});
    console.log((await run(${JSON.stringify(classical)})).points[0].probability.toFixed(4));`;
  assert.equal(command("node", ["--input-type=module", "-e", program], { cwd: join(root, "site") }), "0.1083\n");
});

test("the page's thread unpacks no engine, and the reader is loaded only for a file", async (t) => {
  const before = () => {
    globalThis.seen = { instances: 0, scripts: 0 };
    WebAssembly.instantiate = new Proxy(WebAssembly.instantiate, {
      apply: (real, _, args) => ++seen.instances && real(...args),
    });
    globalThis.DecompressionStream = new Proxy(DecompressionStream, {
      construct: (Real, args) => ++seen.scripts && new Real(...args),
    });
  };
  const page = await open(t, singleFile, { before });
  await answer(page, OPENING);
  await settled(page);
  assert.deepEqual(await page.evaluate(() => seen), { instances: 0, scripts: 1 }); // the element
  await fitSample(page);
  assert.deepEqual(await page.evaluate(() => seen), { instances: 0, scripts: 2 });
});

test("a damaged engine gives a message, not a number", async (t) => {
  const text = readFileSync(new URL(singleFile), "utf8");
  const at = text.length >> 1;
  const damaged = text.slice(0, at) + (text[at] === "A" ? "B" : "A") + text.slice(at + 1);
  const page = await open(t, `file://${scratchFile("damaged.html", damaged)}`);
  await page.getByText("Ruin's engine could not be loaded").waitFor();
});

test("under the documented policy without workers, the whole page works and says why it is slow", async (t) => {
  const { url } = await host(t, withLibrary, {
    "content-security-policy": "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'none'",
  });
  const page = await open(t, url, { allow: /worker-src|img-src/ });
  await answer(page, OPENING);
  assert.match((await workerWarnings(page)).join(), /does not allow Web Workers/);
  await page.getByRole("button", { name: "PNG" }).first().click();
  await page.getByText("The PNG could not be drawn").waitFor();
  await fitSample(page);
  await checkCopyWithClaims(t, page);
});

/** A script that gives the page's first `count` workers a fault. */
function sabotage(fault, count) {
  const install = (fault, count) => {
    let made = 0;
    globalThis.Worker = class extends Worker {
      constructor(address) {
        const faulty = made++ < count;
        super(
          faulty && fault.script ? URL.createObjectURL(new Blob([fault.script.replace("ADDRESS", address)])) : address,
        );
        this.fault = faulty ? fault : {};
      }

      postMessage(message, transferred) {
        if (!this.fault.at || message.path?.[0] !== this.fault.at) return super.postMessage(message, transferred);
        if (this.fault.event) this.dispatchEvent(new MessageEvent(this.fault.event));
        else if (this.fault.script) super.postMessage("unreadable");
        else this.terminate();
      }
    };
  };
  return `(${install})(${JSON.stringify(fault)}, ${count})`;
}

const UNREADABLE_IN_WORKER = `addEventListener("message", (event) => {
  if (event.data !== "unreadable") return;
  event.stopImmediatePropagation();
  dispatchEvent(new MessageEvent("messageerror"));
});
importScripts("ADDRESS")`;

for (const [what, fault] of Object.entries({
  "throws at once": { script: "throw new Error('broken')" },
  "never answers": { script: "close()" },
  "dies while it unpacks": { at: "unpack" },
  "dies while Go starts": { at: "start" },
  "sends what the page cannot read": { at: "start", event: "messageerror" },
  "cannot read the engine": { at: "start", script: UNREADABLE_IN_WORKER },
})) {
  test(`a first worker that ${what} is replaced`, async (t) => {
    const { url } = await host(t, withLibrary);
    const page = await open(t, url, { before: sabotage(fault, 1), allow: /broken|could not be read/ });
    await answer(page, OPENING);
    assert.deepEqual(await workerWarnings(page), []);
  });
}

test("workers that all fail are not called forbidden", async (t) => {
  const before = sabotage({ script: "throw new Error('broken')" }, Infinity);
  const page = await open(t, singleFile, { before, allow: /broken/ });
  await answer(page, OPENING);
  assert.match((await workerWarnings(page)).join(), /^Ruin's Web Workers failed to start/);
  await fitSample(page);
});
