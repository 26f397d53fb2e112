import { failure } from "../engine/failure.ts";

export const LARGEST_FILE = 100 * 2 ** 20;
export const PAST_LIMIT = "is past the limit of 100 MB. Keep only the amount and date columns, or split the file.";

/** Call it on the page's thread: in WebKit, the workers of a page from disk cannot read a Blob. */
export async function readBytes(source: Blob): Promise<Uint8Array<ArrayBuffer>> {
  if (source.size > LARGEST_FILE) throw failure("limit", `This file ${PAST_LIMIT}`);
  return new Uint8Array(await source.arrayBuffer());
}
