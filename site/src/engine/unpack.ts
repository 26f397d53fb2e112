import { XzReadableStream } from "xz-decompress";
import { fromBase85, streamOf } from "../parts/packing.ts";

export type Chunks = Uint8Array<ArrayBuffer>[];

/** The engine is packed with xz, which makes the single file 0.6 MB smaller than gzip does. */
export async function unpackSlice(packed: string): Promise<Chunks> {
  const reader = new XzReadableStream(streamOf(fromBase85(packed))).getReader();
  const chunks: Chunks = [];
  for (let next = await reader.read(); !next.done; next = await reader.read()) chunks.push(next.value as Chunks[0]);
  return chunks;
}
