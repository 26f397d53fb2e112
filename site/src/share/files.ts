import { fromSaved } from "../document/saved.ts";
import type { Stored } from "../document/stored.ts";
import { loader } from "../runtime.ts";
import { decodeText } from "./text.ts";

export const LARGEST_SCENARIO_FILE = 48 * 2 ** 20;

export function download(name: string, content: Blob | string, type = "text/plain"): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(typeof content === "string" ? new Blob([content], { type }) : content);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10_000);
}

/** Resolves to whether the text reached the clipboard. Safari needs this called before anything is awaited. */
export async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

export const fileName = (title: string): string =>
  `ruin-${title.toLowerCase().replace(/[^a-z0-9]+/g, "-")}`.slice(0, 60).replace(/-+$/, "");

/** JSON that cannot end the script element that holds it. */
const scriptJson = (value: unknown): string => JSON.stringify(value).replaceAll("<", "\\u003c");

/** An open tab may put its scenario into a later release's file, so every release's page has this tag. */
const CALCULATOR_TAG = "<ruin-calculator page>";

export async function offlinePage(stored: Stored): Promise<string> {
  const page = await loader.delivery.singleFile();
  if (!page.includes(CALCULATOR_TAG)) throw new Error("The server sent another page.");
  return page.replace(CALCULATOR_TAG, (tag) => `${tag}<script type="application/json">${scriptJson(stored)}</script>`);
}

/** Rejects with the reason, as a sentence. */
export async function readScenarioFile(file: File): Promise<Stored> {
  if (file.size > LARGEST_SCENARIO_FILE) throw new Error("It is past the limit of 48 MB.");
  const text = decodeText(new Uint8Array(await file.arrayBuffer()));
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new Error(`It is not valid JSON: ${(error as Error).message}`);
  }
  return fromSaved(value);
}
