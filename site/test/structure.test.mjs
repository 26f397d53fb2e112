import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

const source = fileURLToPath(new URL("../src", import.meta.url));

/** A folder imports only from those before it. Folders that are not listed lie under all of these. */
const LAYERS =
  "model document drawing share results fitting views content ui form calculator embed claims page element".split(" ");

test("the page's folders import one way", () => {
  const imports = LAYERS.flatMap((folder) =>
    readdirSync(join(source, folder)).flatMap((file) =>
      [...readFileSync(join(source, folder, file), "utf8").matchAll(/^import (?!type)[^;]*?"\.\.\/(\w+)\//gm)].map(
        ([, from]) => ({ folder, file, from }),
      ),
    ),
  );
  assert.ok(imports.length > 100);
  assert.deepEqual(
    imports.filter(({ folder, from }) => LAYERS.indexOf(from) > LAYERS.indexOf(folder)),
    [],
  );
});
