import type { Provenance } from "./tables.ts";

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (0xedb88320 & -(crc & 1));
  }
  return ~crc >>> 0;
}

/** Draws at twice the size, and keeps the provenance in a text chunk. */
export async function toPng(svg: string, provenance: Provenance): Promise<Blob> {
  const HEADER_END = 33;
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(2 * image.width, 2 * image.height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const png = await canvas.convertToBlob();
  const chunk = new TextEncoder().encode(`iTXtRuin\0\0\0\0\0${JSON.stringify(provenance)}`);
  const word = (value: number): ArrayBuffer => {
    const view = new DataView(new ArrayBuffer(4));
    view.setUint32(0, value);
    return view.buffer;
  };
  const parts = [png.slice(0, HEADER_END), word(chunk.length - 4), chunk, word(crc32(chunk)), png.slice(HEADER_END)];
  return new Blob(parts, { type: "image/png" });
}
