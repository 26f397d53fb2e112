const addresses = new Map<unknown, string>();

/** Starts a worker on a bundle's serve(). From file:// a worker can come only from a Blob. */
export function startWorker(load: () => { serve(): void }): Worker {
  let address = addresses.get(load);
  if (!address) {
    address = URL.createObjectURL(new Blob([`(${load})().serve()`], { type: "text/javascript" }));
    addresses.set(load, address);
  }
  return new Worker(address);
}

/** Rejects when the worker fails, which is also how a page's policy refuses one. */
export function failureOf(worker: Worker): Promise<never> {
  return new Promise((_, reject) => {
    worker.addEventListener("error", (event) => {
      event.preventDefault();
      reject(new Error(event.message || "the worker could not start"));
    });
  });
}
