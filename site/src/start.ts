import { api } from "./api.ts";
import type { Delivery } from "./parts/delivery.ts";
import type { Ruin } from "./ruin.ts";
import { loader, pool } from "./runtime.ts";

/** Gives the API, and in a page also defines window.ruin and the element. */
export function start(delivery: Delivery): Ruin {
  const host = globalThis as { ruin?: Partial<Ruin> };
  // A second copy on one page shares the first one's engine.
  if (typeof host.ruin?.run === "function") return host.ruin as Ruin;
  loader.begin(delivery, { loader, pool });
  // In Node, lit defines customElements without a document.
  if (typeof document !== "undefined" && typeof customElements !== "undefined") {
    host.ruin = api;
    // Setting up the element takes this thread a while, and the workers can be starting meanwhile.
    const started = document.querySelector("ruin-calculator[page]") ? pool.prepare() : Promise.resolve();
    void started.then(() => loader.load("element"));
  }
  return api;
}
