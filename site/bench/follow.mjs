// How closely the page follows an edit and a drag, beside release 1.1 in the same run.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { deflateSync } from "node:zlib";
import { figure, median, poisson, root, sh, singleFile, table } from "./tools.mjs";

const RELEASE = "d8907cf";

const exponential = { law: "exp", rate: 1 };
const pareto = { law: "pareto", shape: 3, scale: 2 };

const yang = poisson(
  { law: "pareto", shape: 2, scale: 1 },
  {
    capital: [500, 1000, 2000, 5000],
    interest: 0.02,
    claimDependence: { copula: "frank", theta: 1, structure: "pairs" },
    arrivals: { process: "poisson", rate: 0.1 },
    premium: { process: "linear", rate: 500 },
  },
);

/** Each has a scenario, and the view that is open. */
const CASES = {
  "The textbook model": [poisson(exponential, { horizon: "infinite" })],
  "Gamma claims, with the horizon's chart": [
    poisson({ law: "gamma", mean: 1, sd: 0.5 }, { horizon: "infinite" }),
    "horizon",
  ],
  "Pareto claims with interest, with the ratios": [poisson(pareto, { interest: 0.03 }), "ratio"],
  "Erlang inter-arrival times, with the capital": [
    poisson(exponential, { arrivals: { process: "renewal", gap: { law: "gamma", shape: 2, rate: 2 } } }),
    "target",
  ],
  "Yang's model, with the horizon's chart": [yang, "horizon"],
  "5,000 claims a year ± 5%, with the capital": [
    poisson(pareto, {
      capital: 400,
      horizon: 1,
      arrivals: { process: "mixed-poisson", rate: { law: "gamma", shape: 400, rate: 0.08 } },
      premium: { process: "linear", loading: 0.1 },
    }),
    "target",
  ],
};

function releasedFile() {
  const folder = join(root, ".cache", RELEASE);
  if (!existsSync(join(folder, "dist/ruin.html")))
    sh("sh", "-c", `mkdir -p "$0" && git archive ${RELEASE} | tar -x -C "$0" && make -C "$0" build`, folder);
  return pathToFileURL(join(folder, "dist/ruin.html")).href;
}

/** Runs in the page. It gives the milliseconds from each of five edits to its last visible effect, and the answers a second in a drag. */
async function editAndDrag() {
  const [quietMs, dragMs] = [700, 2000];
  const { shadowRoot } = document.querySelector("ruin-calculator");
  const premium = shadowRoot.querySelector('[name="premium.loading"], [name="premium.rate"]');
  const slider = premium.parentElement.querySelector("[type=range]");
  const headlines = [];
  let lastChange = performance.now();
  new MutationObserver(() => {
    const { textContent } = shadowRoot.querySelector(".headline");
    if (textContent !== headlines.at(-1)) headlines.push(textContent);
    lastChange = performance.now();
  }).observe(shadowRoot, { subtree: true, childList: true, characterData: true, attributes: true });
  const enter = (field, value) => Object.assign(field, { value }).dispatchEvent(new Event("input", { bubbles: true }));
  const nextFrame = () => new Promise(requestAnimationFrame);
  const quiet = async () => {
    while (shadowRoot.querySelector("progress, [aria-busy=true]") || performance.now() - lastChange < quietMs)
      await nextFrame();
  };
  await quiet();
  const rests = [];
  while (rests.length < 5) {
    const began = performance.now();
    lastChange = began;
    enter(premium, (premium.value * 1.03).toPrecision(4));
    await quiet();
    rests.push(lastChange - began);
  }
  const [start, began, before] = [Number(slider.value), performance.now(), headlines.length];
  for (let time = 0; time < dragMs; time = (await nextFrame()) - began)
    enter(slider, start + 15 * (1 - Math.cos(time / 160)));
  return { rests, answers: ((headlines.length - before) * 1000) / dragMs };
}

async function followed(browser, file, [scenario, view]) {
  const page = await browser.newPage();
  await page.goto(`${file}#v1=${deflateSync(JSON.stringify({ scenario, view })).toString("base64url")}`);
  await page.locator(".result.capital svg.plot").waitFor();
  const { rests, answers } = await page.evaluate(editAndDrag).finally(() => page.close());
  return { rest: median(rests), answers };
}

/** Seconds from opening the file until a call that is made at once has its result. */
async function callOnOpening(browser, file) {
  const page = await browser.newPage();
  await page.waitForTimeout(500);
  await page.goto(file, { waitUntil: "domcontentloaded" });
  return page
    .evaluate((scenario) => ruin.run(scenario).then(() => performance.now() / 1000), yang)
    .finally(() => page.close());
}

export async function follow(_, browser) {
  const released = releasedFile();
  const rows = [];
  for (const [name, setUp] of Object.entries(CASES)) {
    const [now, then] = [await followed(browser, singleFile, setUp), await followed(browser, released, setUp)];
    rows.push([name, now.rest, now.rest / then.rest, now.answers, now.answers / then.answers]);
  }
  table(
    "Following the premium",
    ["Scenario", "ms to rest", "Over release 1.1's", "Answers a second in a drag", "Over release 1.1's"],
    rows,
  );
}

export async function opening(_, browser) {
  const [released, pairs] = [releasedFile(), []];
  while (pairs.length < 9)
    pairs.push([await callOnOpening(browser, singleFile), await callOnOpening(browser, released)]);
  const [seconds, ratio] = [median(pairs.map(([now]) => now)), median(pairs.map(([now, then]) => now / then))];
  console.log(
    `\nYang's Table 1, called as the file opens: ${figure(seconds)} s, ${figure(ratio)} of release 1.1's time.`,
  );
}
