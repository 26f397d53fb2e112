// Times the first answer of dist/ruin.html against that of another build, opened in turn in one running browser:
//   node site/bench/start.mjs path/to/other/ruin.html [rounds]
import { statSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { launch } from "../test/chromium.mjs";
import { firstAnswer, median, singleFile, table } from "./tools.mjs";

const [otherPath, rounds = 15] = process.argv.slice(2);
if (!otherPath) {
  console.error("Name the ruin.html to compare with: node site/bench/start.mjs path/to/ruin.html [rounds]");
  process.exit(2);
}
const own = { name: "This build", url: singleFile, seconds: [] };
const other = { name: "The other", url: pathToFileURL(otherPath).href, seconds: [] };

const browser = await launch();
for (const { url } of [own, other]) await firstAnswer(browser, url); // the browser is still starting
for (let round = 0; round < Number(rounds); round++) {
  for (const { url, seconds } of round % 2 ? [own, other] : [other, own]) seconds.push(await firstAnswer(browser, url));
}
await browser.close();

const megabytes = ({ url }) => statSync(fileURLToPath(url)).size / 1e6;
const spread = (values) => [median(values), Math.min(...values), Math.max(...values)];
table(
  `Seconds to the first answer, in ${rounds} rounds`,
  ["File", "MB", "Median", "Least", "Most"],
  [
    ...[own, other].map((file) => [file.name, megabytes(file), ...spread(file.seconds)]),
    [
      "Ratio within a round",
      megabytes(own) / megabytes(other),
      ...spread(own.seconds.map((seconds, round) => seconds / other.seconds[round])),
    ],
  ],
);
