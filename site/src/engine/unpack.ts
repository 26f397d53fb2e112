import { XzReadableStream } from "xz-decompress";
import { fromBase85, streamOf } from "../parts/packing.ts";

/** The engine is packed with xz, which makes the single file 0.6 MB smaller than gzip does. */
export function unpackEngine(packed: string): Promise<ArrayBuffer> {
  return new Response(new XzReadableStream(streamOf(fromBase85(packed)))).arrayBuffer();
}
