// What each lesson says is so, and its pictures come on a slow device too.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { LESSONS, toFragment } from "../../.cache/units.mjs";
import { answer, dist, open, singleFile } from "./support.mjs";

const { default: ruin } = await import(pathToFileURL(join(dist, "ruin.mjs")));

const psi = async (scenario, changes) =>
  (await ruin.run({ ...scenario, ...changes }, { relativeError: 0.03 })).points.map(({ probability }) => probability);
const formulas = async (scenario, changes) =>
  Object.fromEntries(
    (await ruin.asymptote({ ...scenario, ...changes })).formulas.map((formula) => [formula.id, formula]),
  );
const near = (value, wanted, within) => assert.ok(Math.abs(value - wanted) < within, `${value} beside ${wanted}`);
const below = (...values) =>
  assert.ok(
    values.every((value, i) => i === 0 || values[i - 1] < value),
    values.join(" < "),
  );

/** The power of the capital with which ψ falls, far out. */
async function power(scenario) {
  const [first, second] = await psi(scenario, { capital: [3000, 6000] });
  return Math.log2(first / second);
}

/** The median share of the capital that the last claim of a ruined path takes. */
async function lastJump(scenario) {
  const { ruined } = await ruin.ruins(scenario, { maxSeconds: 5 });
  const shares = ruined.map(({ reserves }) => (reserves.at(-2) - reserves.at(-1)) / scenario.capital[0]);
  return shares.toSorted((a, b) => a - b)[shares.length >> 1];
}

async function asymptoteOverPsi(scenario, id, changes) {
  const { values } = (await formulas(scenario, changes))[id];
  return (await psi(scenario, changes)).map((value, i) => values[i] / value);
}

const CLAIMS = {
  async "light-tail"(scenario) {
    const { bounds } = await ruin.adjustment(scenario);
    for (const [i, value] of (await psi(scenario)).entries()) near(bounds[i] / value, 1.2, 1e-6);
  },
  async "heavy-tail"(scenario) {
    assert.equal((await ruin.adjustment(scenario)).coefficient, null);
    assert.ok(Object.values(await formulas(scenario)).some(({ name, applies }) => /Embrechts/.test(name) && applies));
    near(await power(scenario), 2, 0.05);
  },
  async interest(scenario) {
    near(await power(scenario), 3, 0.05);
    const band = async (interest) => {
      const { "interest-lower": lower, "interest-upper": upper } = await formulas(scenario, { interest });
      for (const [i, value] of (await psi(scenario, { interest })).entries())
        below(lower.values[i], value, upper.values[i]);
      return lower.values[2] / upper.values[2];
    };
    below(await band(0.01), await band(0.1));
  },
  async "big-jump"(scenario) {
    below(
      await lastJump({ ...scenario, claims: { law: "exp", rate: 1 }, capital: [15] }),
      0.5,
      await lastJump(scenario),
    );
  },
  async "far-from-the-limit"(scenario) {
    assert.equal(scenario.premium.rate, scenario.capital[0]);
    assert.ok((await formulas(scenario))["tail-integral"].applies);
    const [here, far] = await asymptoteOverPsi(scenario, "tail-integral", { capital: [500, 500_000] });
    below(far, 1.1, 9, here);
  },
  async "dependence-fades"(scenario) {
    const [given, other] = [
      await psi(scenario),
      await psi(scenario, { claimDependence: { ...scenario.claimDependence, theta: 8 } }),
    ];
    below(Math.abs(other[2] / given[2] - 1), 0.05, 0.1, other[0] / given[0] - 1);
  },
  async "dependence-matters"(scenario) {
    assert.ok((await formulas(scenario))["tail-integral"].conditions.some(({ holds }) => holds === false));
    for (const ratio of await asymptoteOverPsi(scenario, "tail-integral", { capital: [1000, 10_000] }))
      below(ratio, 0.5);
  },
  async "theorem-fails"(scenario) {
    below((await asymptoteOverPsi(scenario, "tail-integral", { capital: [200] }))[0], 0.1);
  },
  async steps(scenario) {
    const all = await formulas(scenario);
    assert.deepEqual(
      ["tail-integral-lower", "tail-integral-upper", "tail-integral"].map((id) => all[id].applies),
      [true, true, false],
    );
  },
  async "financial-risk"(scenario) {
    for (const ratio of await asymptoteOverPsi(scenario, "gamma-tail")) below(ratio, 0.1);
  },
  async "light-tail-bought"(scenario) {
    assert.ok((await ruin.adjustment(scenario)).applies);
    const { points, best, without } = await ruin.retention(scenario, { relativeError: 0.04 });
    for (const end of [points[0], without]) below(best.probability, end.probability);
  },
  async "year-ends"(scenario) {
    const capital = [60];
    below(
      ...(await Promise.all([1, 0.25, undefined].map((checkEvery) => psi(scenario, { checkEvery, capital })))).flat(),
    );
  },
  async "largest-coefficient"(scenario) {
    const { best, breakEven } = await ruin.retention(scenario, { objective: "coefficient" });
    near(best.retention, 0.56, 0.005);
    near(breakEven, 0.3, 1e-6);
  },
  async total(scenario) {
    const [{ probability, normal, gamma }] = (await ruin.totals(scenario, { amounts: [600] })).curve;
    below(normal / probability, 0.1, 0.3, gamma / probability, 2);
  },
  async layer(scenario) {
    const given = await psi(scenario);
    const gains = async (cover) => {
      const reinsurance = scenario.reinsurance.with(1, { ...scenario.reinsurance[1], cover });
      return (await psi(scenario, { reinsurance })).map((value, i) => given[i] / value);
    };
    assert.equal((await ruin.adjustment(scenario)).coefficient, null);
    const [small, middle, large] = await gains(100);
    below(Math.max(small, large), middle);
    below(...(await gains(undefined)));
  },
};

for (const { id, title, scenario } of LESSONS) test(`the lesson is true: ${title}`, () => CLAIMS[id](scenario));

/** The browser throttles only the page's thread. A worker whose clock runs fast has as little time as one that is slow. */
function slowWorkers() {
  const fastClock = "{const now=performance.now.bind(performance);performance.now=()=>8*now()}";
  globalThis.Blob = class extends Blob {
    constructor(parts, options) {
      super(/javascript/.test(options?.type) ? [fastClock, ...parts] : parts, options);
      if (/javascript/.test(options?.type)) globalThis.slowed = true;
    }
  };
}

test("on a slow device every lesson opens with its answer and its charts", async (t) => {
  const page = await open(t, singleFile, { before: slowWorkers });
  await (await page.context().newCDPSession(page)).send("Emulation.setCPUThrottlingRate", { rate: 2 });
  for (const { id, title, scenario, view, settings } of LESSONS) {
    await page.goto(singleFile + toFragment({ scenario, view, settings, lesson: id }));
    await page.locator(".lesson", { hasText: title }).waitFor();
    await answer(page, /: (roughly )?\d/);
    for (const part of [".result.capital", ".explorer"]) {
      const lines = page.locator(`${part} [aria-busy="false"] .blocks:not(.stale) .marks path[fill="none"]`);
      await lines.first().waitFor({ state: "attached" });
      const longest = await lines.evaluateAll((all) =>
        Math.max(...all.map((line) => line.getAttribute("d").split("L").length)),
      );
      assert.ok(longest > 5, `${title}: ${part} has ${longest} points`);
    }
  }
  assert.ok(await page.evaluate(() => slowed));
});
