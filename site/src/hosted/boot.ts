import type { EngineSource } from "../engine/source.ts";

/** Starts the hosted site, whose engine is a file of its own. */
export function boot(bundle: (engine: EngineSource) => unknown, wasm: string): void {
  // From disk or in a sandboxed frame nothing can be fetched, and the single file beside this one needs nothing.
  if (origin === "null" || location.protocol === "file:") {
    location.replace(`ruin.html${location.hash}`);
    return;
  }
  bundle({ url: new URL(wasm, location.href).href });
  // Without a service worker the site only loses its offline copy.
  navigator.serviceWorker?.register("service-worker.js").catch(() => {});
}
