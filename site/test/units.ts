// The pure modules, bundled for the unit tests because Node 20 does not run TypeScript.

export { LESSONS } from "../src/content/lessons.ts";
export { fromFragment, toFragment } from "../src/document/link.ts";
export { typeset } from "../src/drawing/equation.ts";
export { figureOf } from "../src/drawing/figure.ts";
export { scaleFor } from "../src/drawing/scale.ts";
export * from "../src/model/format.ts";
export * from "../src/model/typed.ts";
export { readBytes } from "../src/reader/bytes.ts";
export { Reader } from "../src/reader/reader.ts";
export { withinTenPercent } from "../src/results/crossing.ts";
export { toCsv, toLatex } from "../src/share/tables.ts";
