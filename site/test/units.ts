// The pure modules, bundled for the unit tests because Node 20 does not run TypeScript.
export { Reader } from "../src/claims/reader.ts";
export { unpackEngine } from "../src/engine/unpack.ts";
export * from "../src/model/format.ts";
export * from "../src/model/typed.ts";
export { fromFragment, toFragment } from "../src/share/link.ts";
export { toCsv, toLatex } from "../src/share/tables.ts";
