import assert from "node:assert/strict";
import { test } from "node:test";
import { answer, classical, OPENING, open, settled, singleFile, view, yang } from "./support.mjs";

/** Keeps every worker and every memory's size in sight of the tests. */
const watchWorkers = () => {
  globalThis.workers = [];
  globalThis.Worker = class extends Worker {
    constructor(address) {
      super(address);
      workers.push(this);
    }
  };
};

const doubtfulRate = { process: "mixed-poisson", rate: { law: "gamma", shape: 25, rate: 25 } };

test("a call does not wait for workers that the page's extras hold", async (t) => {
  const twoCores = () => Object.defineProperty(navigator, "hardwareConcurrency", { value: 2 });
  const page = await open(t, singleFile, { before: twoCores });
  await settled(page);
  await page.evaluate(() => {
    globalThis.seen = { held: 0, ended: 0 };
    const { postMessage, terminate } = Worker.prototype;
    Worker.prototype.postMessage = function (...message) {
      const text = JSON.stringify(message[0]);
      if (text.includes('"task\\n') && !text.includes("1.2345")) seen.held++;
      else postMessage.apply(this, message);
    };
    Worker.prototype.terminate = function () {
      seen.ended++;
      terminate.call(this);
    };
  });
  await view(page, "horizon");
  await page.waitForFunction(() => seen.held >= 2);
  const scenario = { ...classical, premium: { process: "linear", rate: 1.2345 } };
  assert.equal(await page.evaluate((scenario) => ruin.run(scenario).then(() => seen.ended), scenario), 0);
});

test("the API, from disk with the network off", async (t) => {
  const page = await open(t, singleFile, { offline: true, before: watchWorkers });
  await answer(page, OPENING);
  await settled(page);
  const run = (scenario, options) => page.evaluate((args) => ruin.run(...args), [scenario, options]);

  await t.test("Yang's table has its true values and its asymptote", async () => {
    const { points } = await run(yang.scenario, { relativeError: 0.001 });
    const { formulas } = await page.evaluate((scenario) => ruin.asymptote(scenario), yang.scenario);
    for (const [i, point] of points.entries()) {
      assert.ok(Math.abs(point.probability - yang.truth[i]) <= 4 * Math.hypot(point.error, yang.truthError[i]));
      assert.ok(Math.abs(formulas[0].values[i] / yang.formulas["tail-integral"][i] - 1) < 1e-6);
    }
  });

  await t.test("the digits do not depend on the workers", async () => {
    for (const method of ["crude", "rare-event", "exact"]) {
      const scenario = { ...classical, horizon: 10, arrivals: doubtfulRate };
      assert.deepEqual(
        (await run(scenario, { method, relativeError: 0.02, workers: 1 })).points,
        (await run(scenario, { method, relativeError: 0.02, workers: 3 })).points,
      );
    }
  });

  await t.test("an error has a code and a field, and the next call works", async () => {
    const failures = await page.evaluate(async (good) => {
      const circular = {};
      circular.self = circular;
      const calls = [
        [{ ...good, interest: Number.NaN }],
        [good, { seeed: 1 }],
        [good, { workers: 0 }],
        [undefined],
        [circular],
        [good, { signal: 5 }],
        [good, { signal: AbortSignal.abort() }],
      ];
      return Promise.all(
        calls.map((args) =>
          ruin.run(...args).catch((error) => [error instanceof Error, error.code, error.field ?? ""].join()),
        ),
      );
    }, classical);
    assert.deepEqual(failures, [
      "true,invalid,interest",
      "true,invalid,seeed",
      "true,invalid,workers",
      "true,invalid,",
      "true,invalid,",
      "true,invalid,signal",
      "true,aborted,",
    ]);
    assert.ok(Math.abs((await run(classical)).points[0].probability - 0.8 * Math.exp(-2)) < 1e-9);
  });

  await t.test("a run without end reports progress and is cancelled, and a huge path is too", async () => {
    const outcomes = await page.evaluate(async (scenario) => {
      const controller = new AbortController();
      const options = { method: "crude", paths: 1e14, maxSeconds: 1e5 };
      const onProgress = (partial) => partial.points[0].paths > 0 && controller.abort();
      const first = await ruin
        .run(scenario, { ...options, signal: controller.signal, onProgress })
        .catch((error) => error.code);
      const huge = { ...scenario, horizon: 9e6, interest: 1e-5, volatility: 1 };
      return [
        first,
        await ruin.run(huge, { ...options, signal: AbortSignal.timeout(300) }).catch((error) => error.code),
      ];
    }, yang.scenario);
    assert.deepEqual(outcomes, ["aborted", "aborted"]);
    assert.ok((await run(yang.scenario)).points[0].converged);
  });

  await t.test("a solver reports coarse solutions, and is cancelled", async () => {
    const chain = { copula: "gumbel", theta: 2, structure: "chain" };
    const [code, first] = await page.evaluate(
      async (scenario) => {
        const controller = new AbortController();
        let first;
        const onProgress = ({ points }) => {
          first ??= points[0];
          controller.abort();
        };
        const options = { method: "exact", maxSeconds: 600, signal: controller.signal, onProgress };
        return [await ruin.run(scenario, options).catch((error) => error.code), first];
      },
      { ...classical, horizon: 10, arrivals: doubtfulRate, claimDependence: chain },
    );
    assert.deepEqual([code, first.method, first.converged], ["aborted", "exact", false]);
    assert.ok((await run(yang.scenario)).points[0].converged);
  });

  await t.test("workers that die are replaced, with the same digits", async () => {
    const options = { method: "crude", paths: 6e7, maxSeconds: 600 };
    const expected = (await run(yang.scenario, options)).points;
    for (const death of ["a worker fails", "all fall silent"]) {
      const { points, replaced } = await page.evaluate(
        async ([scenario, options, death]) => {
          const before = workers.length;
          let done = false;
          const onProgress = () => {
            if (done) return;
            done = true;
            for (const worker of death === "a worker fails" ? workers.slice(1) : workers) {
              worker.terminate();
              if (death === "a worker fails") worker.dispatchEvent(new ErrorEvent("error"));
            }
          };
          return { ...(await ruin.run(scenario, { ...options, onProgress })), replaced: workers.length > before };
        },
        [yang.scenario, options, death],
      );
      assert.deepEqual([points, replaced], [expected, true], death);
    }
  });

  await t.test("the other calls cross the bridge", async () => {
    const [solution, fits] = await page.evaluate(
      (scenario) => Promise.all([ruin.solve(scenario, { target: 1e-4 }), ruin.fit(Float64Array.of(1, 2, 3, 4, 10))]),
      classical,
    );
    assert.ok(Math.abs(solution.value - 5 * Math.log(8000)) < 1e-3);
    assert.ok(Math.abs(fits.fits.find(({ law }) => law.law === "exp").law.rate - 0.25) < 1e-6);
  });
});
