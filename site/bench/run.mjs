// Prints the tables of docs/performance.md. Name parts to run only those: node site/bench/run.mjs kernel solvers
import { cpus } from "node:os";
import { launch } from "../test/chromium.mjs";
import { follow, opening } from "./follow.mjs";
import { kernel } from "./kernel.mjs";
import { rare } from "./rare.mjs";
import { resources } from "./resources.mjs";
import { solvers } from "./solvers.mjs";
import { survey } from "./survey.mjs";
import { quietPage, sh } from "./tools.mjs";

const browser = await launch();
console.log(
  `${cpus().length} cores of ${cpus()[0].model}, Chromium ${browser.version()}, ${sh("go", "env", "GOVERSION")}`,
);
const page = await quietPage(browser);
for (const part of [kernel, solvers, survey, follow, opening, rare, resources]) {
  if (process.argv.length === 2 || process.argv.includes(part.name)) await part(page, browser);
}
await browser.close();
