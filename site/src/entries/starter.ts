// The one script of ruin.html. The rest is text in the document, which costs nothing until it is unpacked.
import type { PartFunction, Parts, Piece } from "../parts/delivery.ts";
import { unpackScript } from "../parts/packing.ts";
import { assemble } from "../parts/single-file.ts";
import { start } from "../start.ts";

const parsed = new Promise((resolve) => document.addEventListener("DOMContentLoaded", resolve));

const textOf = (piece: Piece): string => document.getElementById(`ruin-${piece}`)?.textContent ?? "";

/** Only the instance comes before this script, so that the workers start while the rest is being read. */
async function source(name: keyof Parts): Promise<string> {
  if (name === "instance") return textOf(name);
  await parsed;
  return unpackScript(textOf(name));
}

/** The file's policy allows inline scripts, but not eval. */
async function part<Name extends keyof Parts>(name: Name): Promise<PartFunction<Name>> {
  const script: HTMLScriptElement & { defined?: PartFunction<Name> } = document.createElement("script");
  script.text = `document.currentScript.defined=${await source(name)}`;
  document.head.append(script);
  script.remove();
  if (!script.defined) throw new Error(`The browser did not run Ruin's ${name}.`);
  return script.defined;
}

start({
  part,
  source,
  engine: () => parsed.then(() => ({ packed: textOf("engine") })),
  singleFile: async () => assemble(textOf),
});
