// The hosted site's script. Its engine is a file of its own. The parts are not, so that a tab that stays open never
// needs a file that a new release has removed.
import wasmName from "built:text/wasm-name";
import { linkedParts } from "../parts/linked.ts";
import { start } from "../start.ts";

const beside = (name: string): string => new URL(name, location.href).href;

/** Every release has the file under this name, and opens the scenarios of those before it. */
async function singleFile(): Promise<string> {
  const response = await fetch(beside("ruin.html"));
  if (!response.ok) throw new Error(`The server answered ${response.status}.`);
  return response.text();
}

// From disk or in a sandboxed frame nothing can be fetched, and the single file beside this one needs nothing.
if (origin === "null" || location.protocol === "file:") {
  location.replace(`ruin.html${location.hash}`);
} else {
  start({ ...linkedParts, engine: async () => ({ url: beside(wasmName) }), singleFile });
  // Without a service worker the site only loses its offline copy.
  navigator.serviceWorker?.register("service-worker.js").catch(() => {});
}
