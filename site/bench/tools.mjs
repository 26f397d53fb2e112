import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const singleFile = new URL("../../dist/ruin.html", import.meta.url).href;

export const sh = (program, ...args) => execFileSync(program, args, { cwd: root, encoding: "utf8" });

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export async function repeated(measure, times = 3) {
  const values = [];
  for (let i = 0; i < times; i++) values.push(await measure(i));
  return median(values);
}

export const figure = (value) =>
  typeof value === "number" ? String(Number(value.toPrecision(value < 1 ? 2 : 3))) : value;

export function table(title, columns, rows) {
  const line = (cells) => `| ${cells.map(figure).join(" | ")} |`;
  console.log(["", `### ${title}`, "", line(columns), line(columns.map(() => "---")), ...rows.map(line)].join("\n"));
}

/** The page once its own first calculations are over. */
export async function quietPage(browser, before) {
  const page = await browser.newPage();
  page.setDefaultTimeout(300_000);
  if (before) await page.addInitScript(before);
  await page.goto(singleFile);
  await page.locator(".result.capital svg.plot").waitFor();
  await page.waitForFunction(() => !document.querySelector("ruin-calculator").shadowRoot.querySelector("progress"));
  await page.waitForTimeout(500);
  return page;
}

/** Seconds from opening the file in a fresh tab until it shows a probability. */
export async function firstAnswer(browser, url) {
  const page = await browser.newPage();
  await page.waitForTimeout(1000);
  await page.addInitScript(() => {
    globalThis.answered = new Promise((resolve) => {
      setInterval(
        () =>
          document.querySelector("ruin-calculator")?.shadowRoot?.querySelector(".headline b") &&
          resolve(performance.now()),
        10,
      );
    });
  });
  await page.goto(url);
  return (await page.evaluate(() => answered).finally(() => page.close())) / 1000;
}

let nudges = 0;

/** The same model but for its last digits, so that the engine has kept no solution of it. */
function unseen(scenario) {
  const part = scenario.premium ? "premium" : "loss";
  const [key, value] = Object.entries(scenario[part]).find(([, value]) => typeof value === "number");
  return { ...scenario, [part]: { ...scenario[part], [key]: value * (1 + ++nudges * 1e-13) } };
}

export const timed = (page, scenario, options) =>
  page.evaluate(
    async (args) => {
      const started = performance.now();
      return { ...(await ruin.run(...args)), seconds: (performance.now() - started) / 1000 };
    },
    [unseen(scenario), options],
  );

export const poisson = (claims, more) => ({
  model: "continuous",
  capital: 10,
  horizon: 10,
  claims,
  arrivals: { process: "poisson", rate: 1 },
  premium: { process: "linear", loading: 0.2 },
  ...more,
});
