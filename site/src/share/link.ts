import { zlibSync } from "fflate";
import { isObject, type JsonObject } from "../model/json.ts";
import { streamOf } from "../parts/packing.ts";

// A link's fragment is "v1=", then base64url of the zlib-compressed JSON of a Stored.
// zlib's checksum turns a mistyped link into an error, and never into another model.

/** What a link, an embed or an offline page holds. */
export interface Stored {
  scenario: JsonObject;
  options?: JsonObject;
  /** Any of these three makes the page an embed. */
  editable?: string;
  views?: string;
  reveal?: boolean;
  theme?: string;
  /** What was open: a section of the page, and a view of the calculator. */
  section?: string;
  view?: string;
  /** What was chosen inside the views. */
  settings?: JsonObject;
  pinned?: Pick<Stored, "scenario" | "options">;
  /** The probability for which the capital is sought. */
  target?: number;
}

export const isEmbed = ({ editable, views, reveal }: Stored): boolean =>
  editable !== undefined || views !== undefined || Boolean(reveal);

export const LONGEST_LINK = 200_000;
const LARGEST_CONTENT = 4_000_000;

/**
 * Returns nothing if the scenario is too large for a link. It does without the browser's CompressionStream, because
 * Safari lets a click write to the clipboard only until something is awaited.
 */
export function toFragment(stored: Stored): string | undefined {
  const json = JSON.stringify(stored);
  if (json.length > LARGEST_CONTENT) return undefined;
  const bytes = zlibSync(new TextEncoder().encode(json));
  const text = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const fragment = `#v1=${text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
  return fragment.length <= LONGEST_LINK ? fragment : undefined;
}

class TooLarge extends Error {}

async function inflate(text: string): Promise<string> {
  const bytes = Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
  const reader = streamOf(bytes).pipeThrough(new DecompressionStream("deflate")).getReader();
  const chunks: BlobPart[] = [];
  for (let size = 0, next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > LARGEST_CONTENT) throw new TooLarge();
    chunks.push(next.value);
  }
  return new Blob(chunks).text();
}

export function checkStored(value: unknown): Stored {
  const optionalText = (item: unknown): boolean => item === undefined || typeof item === "string";
  const valid = isObject(value) && isObject(value.scenario) && (value.options === undefined || isObject(value.options));
  if (
    !valid ||
    ![value.editable, value.views, value.theme, value.section, value.view].every(optionalText) ||
    !isObject(value.settings ?? {}) ||
    typeof (value.target ?? 0) !== "number" ||
    typeof (value.reveal ?? false) !== "boolean"
  )
    throw new Error("It holds no scenario.");
  if (value.pinned !== undefined) checkStored(value.pinned);
  return value as unknown as Stored;
}

/** Rejects with the reason, as a sentence. */
export async function fromFragment(fragment: string): Promise<Stored> {
  const [, version, text = ""] = /^#v(\d{1,6})=(.*)$/s.exec(fragment) ?? [];
  if (version && version !== "1") throw new Error(`It has format ${version}, and this release of Ruin reads format 1.`);
  let value: unknown;
  try {
    if (fragment.length > LONGEST_LINK) throw new TooLarge();
    value = JSON.parse(await inflate(text));
  } catch (error) {
    throw new Error(error instanceof TooLarge ? "It is past the size limit for links." : "It is damaged or cut short.");
  }
  return checkStored(value);
}
