// Gzip, then base 85 as build/packing.go writes it. Base 64 would put the single file over 3 MB.
// The digits are the characters from "(" on, without "<" and the backslash, so they are safe in a script's string.

const digitOf = (code: number): number => code - 40 - (code > 60 ? 1 : 0) - (code > 92 ? 1 : 0);
const codeOf = (digit: number): number => digit + 40 + (digit > 19 ? 1 : 0) + (digit > 50 ? 1 : 0);

export function transformed(bytes: BlobPart, through: GenericTransformStream): ReadableStream<Uint8Array<ArrayBuffer>> {
  return new Blob([bytes]).stream().pipeThrough(through);
}

/** The first character gives the number of padding bytes. */
export function unpack(text: string): Promise<ArrayBuffer> {
  const view = new DataView(new ArrayBuffer(((text.length - 1) / 5) * 4));
  for (let from = 1, to = 0; from < text.length; to += 4) {
    let word = 0;
    for (let k = 0; k < 5; k++) word = word * 85 + digitOf(text.charCodeAt(from++));
    view.setUint32(to, word);
  }
  const zipped = new Uint8Array(view.buffer, 0, view.byteLength - Number(text[0]));
  return new Response(transformed(zipped, new DecompressionStream("gzip"))).arrayBuffer();
}

export async function pack(bytes: ArrayBuffer): Promise<string> {
  const zipped = new Uint8Array(await new Response(transformed(bytes, new CompressionStream("gzip"))).arrayBuffer());
  const padded = new Uint8Array(Math.ceil(zipped.length / 4) * 4);
  padded.set(zipped);
  const view = new DataView(padded.buffer);
  const codes = new Uint8Array((padded.length / 4) * 5);
  for (let at = 0; at < padded.length / 4; at++) {
    for (let k = 4, word = view.getUint32(4 * at); k >= 0; k--, word = Math.floor(word / 85)) {
      codes[5 * at + k] = codeOf(word % 85);
    }
  }
  return String(padded.length - zipped.length) + new TextDecoder().decode(codes);
}
