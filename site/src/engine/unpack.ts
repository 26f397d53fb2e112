import { XzReadableStream } from "xz-decompress";
import { fromBase85, streamOf } from "../parts/packing.ts";

/** The engine is packed with xz, which makes the single file 0.6 MB smaller than gzip does. */
export async function unpackEngine(packed: string): Promise<Uint8Array<ArrayBuffer>> {
  const reader = new XzReadableStream(streamOf(fromBase85(packed))).getReader();
  const chunks: Uint8Array[] = [];
  for (let next = await reader.read(); !next.done; next = await reader.read()) chunks.push(next.value);
  // A Response would join them too, in twice the time.
  const wasm = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let filled = 0;
  for (const chunk of chunks) {
    wasm.set(chunk, filled);
    filled += chunk.length;
  }
  return wasm;
}
