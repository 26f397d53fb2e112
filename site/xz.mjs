// Compresses its input with xz. The build runs it.
// This is liblzma as wasm, so it needs no compiler. Go's xz packages pack the engine a third larger.
import { readFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { initModule, LZMA_CHECK_NONE, xzAsync } from "node-liblzma/wasm";
import createModule from "node-liblzma/wasm/liblzma.js";

// Left alone, the library would fetch its wasm as a browser does.
const wasmBinary = readFileSync(new URL(import.meta.resolve("node-liblzma/wasm/liblzma.wasm")));
await initModule(() => createModule({ wasmBinary }));
// A checksum would slow every start, and LZMA2 notices damage without one: each chunk must end in a set state.
process.stdout.write(await xzAsync(await buffer(process.stdin), { check: LZMA_CHECK_NONE }));
