/** Decodes a file as its byte-order mark says, or else as its bytes suggest. */
export function decodeText(bytes: Uint8Array): string {
  const start = bytes.subarray(0, 400);
  const zerosAt = (parity: number): number => start.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  const marked = (first: number, second: number): boolean => bytes[0] === first && bytes[1] === second;
  if (marked(0xff, 0xfe) || zerosAt(1) > start.length / 4) return new TextDecoder("utf-16le").decode(bytes);
  if (marked(0xfe, 0xff) || zerosAt(0) > start.length / 4) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Node 20 takes this code page for Latin-1, which lacks the euro.
    return new TextDecoder("windows-1252").decode(bytes).replaceAll("\x80", "€");
  }
}
