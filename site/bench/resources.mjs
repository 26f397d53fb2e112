import { statSync } from "node:fs";
import { MODELS } from "./kernel.mjs";
import { firstAnswer, poisson, quietPage, repeated, root, sh, singleFile, table, timed } from "./tools.mjs";

/** A solver keeps a factorisation for each season, so this takes it to the end of its memory. */
const HEAVIEST = poisson(
  { law: "pareto", shape: 3, scale: 2 },
  {
    capital: [10, 1e4],
    horizon: 1,
    claimDependence: { copula: "gumbel", theta: 2, structure: "chain" },
    arrivals: { process: "seasonal-poisson", rates: Array.from({ length: 12 }, (_, i) => i + 1), period: 1 },
  },
);

const cancelTime = (page, scenario, options) =>
  page.evaluate(
    async ([scenario, options, next]) => {
      const controller = new AbortController();
      const running = ruin.run(scenario, { ...options, signal: controller.signal }).catch(({ code }) => code);
      await new Promise((resume) => setTimeout(resume, 3000));
      const started = performance.now();
      controller.abort();
      if ((await running) !== "aborted") throw new Error("The run ended before it was cancelled.");
      await ruin.run(next, { method: "crude", paths: 1 });
      return (performance.now() - started) / 1000;
    },
    [scenario, options, MODELS[0].scenario],
  );

async function millionRows(page) {
  await page.getByRole("tab", { name: "Your claims" }).click();
  await page.evaluate(() => {
    const file = new File(
      [Array.from({ length: 1e6 }, (_, i) => `2020-01-15,${(((i + 0.5) / 1e6) ** -0.4).toFixed(5)}\n`).join("")],
      "a.csv",
    );
    setTimeout(() => {
      globalThis.longest = 0;
      new PerformanceObserver((list) => {
        longest = Math.max(longest, ...list.getEntries().map(({ duration }) => duration));
      }).observe({ type: "longtask" });
      document.querySelector("ruin-calculator").shadowRoot.querySelector("ruin-claims-page").open(file, file.name);
    }, 300);
  });
  const started = performance.now();
  await page.getByRole("button", { name: "Use this fit" }).waitFor();
  return [(performance.now() - started) / 1000, (await page.evaluate(() => longest)) / 1000];
}

async function rendererMegabytes(browser, page) {
  await (await page.context().newCDPSession(page)).send("HeapProfiler.collectGarbage");
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  return Math.max(
    ...processInfo
      .filter(({ type }) => type === "renderer")
      .map(({ id }) => Number(sh("ps", "-o", "rss=", "-p", String(id))) / 1024),
  );
}

const manyRuns = (page, from, count) =>
  page.evaluate(
    async ([scenario, from, count]) => {
      for (let i = from; i < from + count; i++)
        await ruin.run({ ...scenario, capital: 500 + i }, { method: i % 2 ? "crude" : "auto", paths: 2000 });
    },
    [MODELS[0].scenario, from, count],
  );

/** Without workers the engine's one memory is in reach of the page. */
const exposeMemory = () => {
  globalThis.Worker = undefined;
  WebAssembly.instantiate = new Proxy(WebAssembly.instantiate, {
    async apply(real, _, args) {
      const instance = await real(...args);
      globalThis.memory ??= instance.exports?.mem; // the xz decoder is wasm too
      return instance;
    },
  });
};

async function solverMegabytes(browser) {
  const page = await quietPage(browser, exposeMemory);
  await timed(page, HEAVIEST, { method: "exact", maxSeconds: 20, relativeError: 1e-5 });
  return page.evaluate(() => memory.buffer.byteLength / 1e6).finally(() => page.close());
}

async function scaling(browser) {
  const base = poisson({ law: "pareto", shape: 2.5, scale: 1.5 }, { interest: 0.02, capital: [20, 40, 60, 80, 100] });
  const variants = {
    base: [base, 2e5],
    "10 × paths": [base, 2e6],
    "10 × horizon": [{ ...base, horizon: 100 }, 2e5],
    "10 × capitals": [{ ...base, capital: Array.from({ length: 50 }, (_, i) => 20 + 2 * i) }, 2e5],
  };
  const rows = [];
  for (const [name, [scenario, paths]] of Object.entries(variants)) {
    const page = await quietPage(browser, exposeMemory);
    const seconds = async (options) =>
      repeated(async () => (await timed(page, scenario, { ...options, maxSeconds: 300 })).seconds);
    rows.push([
      name,
      await seconds({ method: "crude", paths: 2 * paths }),
      await seconds({ method: "rare-event", paths: paths / 20 }),
      await page.evaluate(() => memory.buffer.byteLength / 2 ** 20),
    ]);
    await page.close();
  }
  const relative = rows.map(([name, ...values]) => [name, ...values.map((value, i) => value / rows[0][i + 1])]);
  table(
    `Growth, as ratios to a base run that leaves ${Math.round(rows[0][3])} MB of wasm memory`,
    ["Change", "Crude time", "Rare-event time", "Memory"],
    relative.slice(1),
  );
}

export async function resources(page, browser) {
  const cancel = await repeated(() => cancelTime(page, MODELS[0].scenario, { method: "crude", paths: 1e14 }));
  await manyRuns(page, 0, 200);
  const before = await rendererMegabytes(browser, page);
  await manyRuns(page, 200, 1000);
  const growth = (await rendererMegabytes(browser, page)) / before;
  const cancelSolver = await repeated(() => cancelTime(page, HEAVIEST, { method: "exact" }));
  const [importing, longest] = await millionRows(page);
  await page.close();
  table(
    "Start-up, size and responsiveness",
    ["Measure", "Value"],
    [
      ["Size of ruin.html, MB", statSync(`${root}/dist/ruin.html`).size / 1e6],
      ["First answer after opening it, seconds", await repeated(() => firstAnswer(browser, singleFile), 5)],
      ["From cancelling a simulation to the end of the next run, seconds", cancel],
      ["The same for a solver", cancelSolver],
      ["Memory of one engine after the heaviest kind of solve, MB", await solverMegabytes(browser)],
      ["Memory of the page and its workers after 1000 more runs, as a ratio", growth],
      ["A million rows, read and fitted, seconds", importing],
      ["The page's longest pause meanwhile, seconds", longest],
    ],
  );
  await scaling(browser);
}
