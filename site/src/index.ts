import { api } from "./api.ts";
import { pool } from "./engine/pool.ts";
import { type EngineSource, setSource } from "./engine/source.ts";
import type { Ruin } from "./ruin.ts";

/** The build wraps this bundle in a function, and passes that function so that the page can write itself out. */
export function start(engine: EngineSource, bundle: () => unknown): Ruin {
  const host = globalThis as { ruin?: Partial<Ruin> };
  // A second copy on one page shares the first one's engine.
  if (typeof host.ruin?.run === "function") return host.ruin as Ruin;
  setSource(engine, bundle);
  if (typeof customElements !== "undefined") {
    host.ruin = api;
    // Setting up the element takes this thread a while, and the workers can be starting meanwhile.
    const started = document.querySelector("ruin-calculator[page]") ? pool.prepare() : Promise.resolve();
    void started.then(() => import("./calculator/element.ts"));
  }
  return api;
}
