import assert from "node:assert/strict";
import { mkdirSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { command, root, scratch, scratchFile } from "./support.mjs";

const probe = scratchFile(
  "probe_test.go",
  `package probe
  import ("os"; "testing")
  func TestProbe(t *testing.T) { t.Logf("PATH=%s;", os.Getenv("PATH")) }`,
);
const rule = scratchFile("probe.mk", `probe:\n\t@$(UNDER_WASM) -count=1 -v '${probe}'\n`);

for (const name of ["plain", 'the user\'s "own" tools']) {
  test(`Go's tests run under wasm with Node first on the PATH, in the folder <${name}>`, () => {
    const folder = join(scratch, name);
    mkdirSync(folder);
    symlinkSync(process.execPath, join(folder, "node"));
    const PATH = folder + delimiter + process.env.PATH;
    const printed = command("make", ["-f", "Makefile", "-f", rule, "probe"], {
      cwd: root,
      env: { ...process.env, PATH },
    });
    assert.ok(printed.includes(`${PATH};`), printed);
  });
}
