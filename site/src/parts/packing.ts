// Base 85, as build/packing.go writes it. The digits are the characters from "(" on, without "<" and the backslash,
// so they are safe in a script element and in a string.

const digitOf = (code: number): number => code - 40 - (code > 60 ? 1 : 0) - (code > 92 ? 1 : 0);

/** The first character gives the number of padding bytes. */
export function fromBase85(text: string): Uint8Array<ArrayBuffer> {
  const view = new DataView(new ArrayBuffer(((text.length - 1) / 5) * 4));
  for (let from = 1, to = 0; from < text.length; to += 4) {
    let word = 0;
    for (let k = 0; k < 5; k++) word = (word * 85 + digitOf(text.charCodeAt(from++))) | 0;
    view.setInt32(to, word);
  }
  return new Uint8Array(view.buffer, 0, view.byteLength - Number(text[0]));
}

/** A Blob's stream would take the bytes through another process and back. */
export function streamOf(bytes: Uint8Array<ArrayBuffer>): ReadableStream<Uint8Array<ArrayBuffer>> {
  return new ReadableStream({
    start(controller) {
      controller.enqueue(bytes);
      controller.close();
    },
  });
}

/** Scripts are gzipped, because the browser's own decoder is ready before any worker is. */
export function unpackScript(text: string): Promise<string> {
  return new Response(streamOf(fromBase85(text)).pipeThrough(new DecompressionStream("gzip"))).text();
}
