import { failure } from "./failure.ts";
import { pack, unpack } from "./packing.ts";

/** The wasm, gzipped into text, or the address of the file. */
export type EngineSource = { packed: string } | { url: string };

let source: EngineSource;
let ownBundle: () => unknown;
let compiled: Promise<WebAssembly.Module> | undefined;

export function setSource(engine: EngineSource, bundle: () => unknown): void {
  source = engine;
  ownBundle = bundle;
}

/** Reads the bytes itself, because streaming compilation refuses a host's wrong MIME type. */
async function wasmBytes(): Promise<ArrayBuffer> {
  if ("packed" in source) return unpack(source.packed);
  const response = await fetch(source.url);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return response.arrayBuffer();
}

/** Compiles once for all workers. After a failure the next call tries again. */
export function engineModule(): Promise<WebAssembly.Module> {
  compiled ??= wasmBytes()
    .then((bytes) => WebAssembly.compile(bytes))
    .catch((error: Error) => {
      compiled = undefined;
      throw failure(
        "internal",
        "Ruin's engine could not be loaded. Check the connection and reload. It needs WebAssembly, which a " +
          `page's Content-Security-Policy allows with 'wasm-unsafe-eval'. The browser said: ${error.message}`,
      );
    });
  return compiled;
}

/** A classic script that holds all of Ruin. */
export async function standaloneScript(): Promise<string> {
  const packed = "packed" in source ? source.packed : await pack(await wasmBytes());
  return `(${ownBundle})({packed:"${packed}"});`;
}
