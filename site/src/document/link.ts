// A link's fragment is "v1=", and then the packed JSON of the document.
import { zlibSync } from "fflate";
import { TooLarge, toBase64, unpack } from "./packed.ts";
import { checkStored, type Stored } from "./stored.ts";

export const LONGEST_LINK = 200_000;
const LARGEST_CONTENT = 4_000_000;

/**
 * Returns nothing if the document is too large for a link. It does without the browser's CompressionStream, because
 * Safari lets a click write to the clipboard only until something is awaited.
 */
export function toFragment(stored: Stored): string | undefined {
  const json = JSON.stringify(stored);
  if (json.length > LARGEST_CONTENT) return undefined;
  const fragment = `#v1=${toBase64(zlibSync(new TextEncoder().encode(json)))}`;
  return fragment.length <= LONGEST_LINK ? fragment : undefined;
}

/** Rejects with the reason, as a sentence. */
export async function fromFragment(fragment: string): Promise<Stored> {
  const [, version, text = ""] = /^#v(\d{1,6})=(.*)$/s.exec(fragment) ?? [];
  if (version && version !== "1") throw new Error(`It has format ${version}, and this release of Ruin reads format 1.`);
  let value: unknown;
  try {
    if (fragment.length > LONGEST_LINK) throw new TooLarge();
    value = JSON.parse(await (await unpack(text, LARGEST_CONTENT)).text());
  } catch (error) {
    throw new Error(error instanceof TooLarge ? "It is past the size limit for links." : "It is damaged or cut short.");
  }
  return checkStored(value);
}
