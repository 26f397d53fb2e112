// Bytes as text: base64url of their zlib stream, whose checksum turns a mistyped character into an error.
import { streamOf } from "../parts/packing.ts";

export class TooLarge extends Error {}

/** A call takes only so many arguments. */
const LETTERS_AT_ONCE = 0x8000;

export function toBase64(bytes: Uint8Array): string {
  let letters = "";
  for (let from = 0; from < bytes.length; from += LETTERS_AT_ONCE)
    letters += String.fromCharCode(...bytes.subarray(from, from + LETTERS_AT_ONCE));
  return btoa(letters).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export async function pack(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  const deflated = new Response(streamOf(bytes).pipeThrough(new CompressionStream("deflate")));
  return toBase64(new Uint8Array(await deflated.arrayBuffer()));
}

export async function unpack(text: string, mostBytes: number): Promise<Blob> {
  const bytes = Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
  const reader = streamOf(bytes).pipeThrough(new DecompressionStream("deflate")).getReader();
  const chunks: BlobPart[] = [];
  for (let size = 0, next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > mostBytes) throw new TooLarge();
    chunks.push(next.value);
  }
  return new Blob(chunks);
}
