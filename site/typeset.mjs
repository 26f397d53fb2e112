// Reads the engine's catalogue, and writes it with each formula typeset as MathML. The build runs it.
import { readFileSync } from "node:fs";
import temml from "temml";

/**
 * Style attributes go, because they would need a looser Content-Security-Policy.
 * @param {string} tex
 * @returns {string}
 */
const typeset = (tex) =>
  temml.renderToString(`\\displaystyle ${tex}`, { throwOnError: true }).replace(/ (style|class)="[^"]*"/g, "");

const catalogue = JSON.parse(readFileSync(0, "utf8"));
for (const table of Object.values(catalogue.tables)) {
  table.entries = table.entries.map((/** @type {{ tex?: string }} */ { tex, ...entry }) =>
    tex ? { ...entry, mathml: typeset(tex) } : entry,
  );
}
for (const [id, { model, claim, symbols }] of Object.entries(catalogue.formulas))
  catalogue.formulas[id] = { model: typeset(model), claim: typeset(claim), symbols };
process.stdout.write(JSON.stringify({ ...catalogue, release: process.argv[2] }));
