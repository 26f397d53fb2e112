import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { exponential, PLAIN } from "./plain.mjs";
import { median, root, sh, table, timed } from "./tools.mjs";

export const MODELS = JSON.parse(readFileSync(`${root}/core/testdata/bench.json`, "utf8"));

/** Crude paths per second. The rivals' counts are checked against Ruin's, so all three do run the same model. */
export async function kernel(page) {
  sh("mkdir", "-p", ".cache");
  sh("cc", "-O3", "-o", ".cache/plain", "site/bench/plain.c", "-lm");
  sh("go", "test", "-c", "-o", ".cache/core.test", "./core");
  const rows = [];
  for (const [index, { name, paths, scenario }] of MODELS.entries()) {
    const rounds = [];
    for (let seed = 0; seed <= 3; seed++) {
      const js = await page.evaluate(`(() => { const exponential = ${exponential}; const started = performance.now();
        const ruins = Object.values({${PLAIN[name]}})[0](${paths / 2}); return [2 * ruins, (performance.now() - started) / 500]; })()`);
      const c = sh(".cache/plain", String(index), String(paths)).split(" ").map(Number);
      const one = await timed(page, scenario, { method: "crude", paths, seed, workers: 1 });
      const two = await timed(page, scenario, { method: "crude", paths, seed, workers: 2 });
      const printed = sh(
        ".cache/core.test",
        "-test.run=^$",
        `-test.bench=Crude/${index}$`,
        `-test.benchtime=${paths}x`,
      );
      const native = (Number(/([\d.]+) ns\/op/.exec(printed)[1]) * paths) / 1e9;
      const ruins = one.points[0].probability * paths;
      for (const [theirs] of [js, c])
        assert.ok(Math.abs(theirs - ruins) < 8 * Math.sqrt(ruins + 10), `${name}: ${theirs} ruins beside ${ruins}`);
      const speed = (seconds) => paths / seconds / 1e6;
      const speeds = [one.seconds, two.seconds, native, js[1], c[1]].map(speed);
      const accurate = await timed(page, scenario, { method: "rare-event", seed, workers: 2 });
      if (seed > 0) rounds.push([...speeds, js[1] / one.seconds, c[1] / one.seconds, accurate.seconds]);
    }
    rows.push([name, ...rounds[0].map((_, i) => median(rounds.map((round) => round[i])))]);
  }
  const columns = [
    "Model",
    "wasm, 1 worker",
    "wasm, 2",
    "native Go, 1",
    "plain JS",
    "C",
    "wasm / JS",
    "wasm / C",
    "Seconds to 1%",
  ];
  table("Crude paths, in millions per second", columns, rows);
}
