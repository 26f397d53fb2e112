// The pure modules, bundled for the unit tests because Node 20 does not run TypeScript.
export { readBytes } from "../src/claims/bytes.ts";
export { Reader } from "../src/claims/reader.ts";
export * from "../src/model/format.ts";
export * from "../src/model/typed.ts";
export { fromFragment, toFragment } from "../src/share/link.ts";
export { toCsv, toLatex } from "../src/share/tables.ts";
