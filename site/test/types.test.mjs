import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { command, dist, root, scratch, scratchFile } from "./support.mjs";

const { tables, options } = JSON.parse(command("go", ["run", "./build", "-catalogue"], { cwd: root }));

const without = (object, key) => Object.fromEntries(Object.entries(object).filter(([name]) => name !== key));

const byWay = (entry) =>
  entry.ways?.map((keys) => ({ ...entry, params: entry.params.filter(({ key }) => keys.includes(key)) })) ?? [entry];

/** Yields [object, valid]: each entry of a table with each key given, left out or wrong, and so for the tables within. */
function* variants(name) {
  const table = tables[name];
  for (const entry of table.entries.flatMap(byWay)) {
    const params = [...entry.params, ...table.common];
    const needed = (param) => !param.optional || params.some((other) => other.instead === param.key);
    const base = Object.fromEntries([
      [table.key, entry.name],
      ...params.filter(needed).map((param) => [param.key, param.example]),
    ]);
    yield [base, true];
    yield [{ ...base, [table.key]: "unknown" }, false];
    yield [{ ...base, unknown: 1 }, false];
    for (const param of params) {
      const given = (value) => ({ ...without(base, param.instead), [param.key]: value });
      yield [given(param.example), true];
      yield [given("unknown"), false];
      if (needed(param)) yield [without(base, param.key), false];
      if (param.instead) yield [{ ...base, [param.key]: param.example }, false];
      if (param.kind === "horizon") yield [given("infinite"), true];
      for (const choice of param.choices ?? []) yield [given(choice), true];
      if (param.listable) yield [given([param.example, param.example]), true];
      if (param.kind !== "nested" || name === "law") continue;
      for (const [inner, valid] of variants(param.table))
        if (valid || param.table !== "law") yield [given(inner), valid];
    }
  }
}

test("the types admit what the catalogue does, and no more", () => {
  const cases = [
    ...[...variants("model")].map((variant) => ["Scenario", ...variant]),
    ...[...variants("law")].map((variant) => ["KnownLaw", ...variant]),
    ...options.map(({ key, example }) => ["Options", { [key]: example }, true]),
  ];
  assert.ok(cases.some(([, value, valid]) => !valid && value.claimDependence && !value.claimDependence.structure));
  const lines = cases.map(([type, value], i) => `export const case${i}: ruin.${type} = ${JSON.stringify(value)};`);
  scratchFile("ruin.d.ts", readFileSync(join(dist, "ruin.d.ts")));
  scratchFile("cases.ts", `${lines.join("\n")}\nimport type * as ruin from "./ruin.js";\n`);
  const { stdout } = spawnSync(join(root, "site/node_modules/.bin/tsc"), ["--noEmit", "--strict", "cases.ts"], {
    cwd: scratch,
    encoding: "utf8",
    maxBuffer: 1e8,
  });
  const refused = new Set([...stdout.matchAll(/^cases\.ts\((\d+),/gm)].map((match) => match[1] - 1));
  assert.doesNotMatch(stdout, /^ruin\.d\.ts/m);
  assert.deepEqual(
    lines.filter((_, i) => refused.has(i) === cases[i][2]),
    [],
  );
});

const RELEASES = ["1.0", "1.1"];
const stored = (name) => readFileSync(join(root, "site/test/stored", name), "utf8");

function compile(files) {
  for (const [name, text] of Object.entries(files)) scratchFile(name, text);
  const flags = ["--noEmit", "--strict", "--target", "es2022", "--module", "preserve", "program.ts"];
  return spawnSync(join(root, "site/node_modules/.bin/tsc"), flags, { cwd: scratch, encoding: "utf8" });
}

for (const release of RELEASES) {
  const [then, today] = [stored(`ruin-${release}.d.ts`), readFileSync(join(dist, "ruin.d.ts"))];

  test(`a program for release ${release} compiles as it did`, () => {
    for (const types of [then, today]) {
      const { status, stdout } = compile({ "ruin.d.ts": types, "program.ts": stored(`program-${release}.ts`) });
      assert.equal(status, 0, stdout);
    }
  });

  test(`each call takes the arguments of release ${release}, and gives its results`, () => {
    const program = `import type { Ruin as Then } from "./then.js";
      import type { Ruin as Today } from "./ruin.js";
      export const keeps = (today: Today): { [Call in keyof Then]: (...given: Parameters<Then[Call]>) => unknown } => today;
      type Results<Calls> = { [Call in keyof Then]: Calls[Call & keyof Calls] extends (...given: never) => infer R ? R : never };
      export const gives = (today: Omit<Results<Today>, "fit">): Omit<Results<Then>, "fit"> => today;`;
    const withoutGlobal = then.replace(/declare global \{[\s\S]*?\n\}/, "");
    const { status, stdout } = compile({ "then.d.ts": withoutGlobal, "ruin.d.ts": today, "program.ts": program });
    assert.equal(status, 0, stdout);
  });
}
