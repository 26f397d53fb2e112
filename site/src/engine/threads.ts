/** A worker stopped, or never started. */
export class WorkerFailure extends Error {}

/** The page's policy allows no worker, or the platform has none. */
export class WorkersForbidden extends WorkerFailure {}

/** Starts a worker, and reports whatever goes wrong with it later. */
export function startWorker(address: string, failed: (failure: WorkerFailure) => void): Worker {
  let worker: Worker;
  try {
    worker = new Worker(address);
  } catch (error) {
    throw new WorkersForbidden((error as Error).message);
  }
  worker.addEventListener("error", (event: Event) => {
    event.preventDefault();
    // A script that ran and threw gives an ErrorEvent. One that the policy refused gives a bare Event.
    if (event instanceof ErrorEvent) failed(new WorkerFailure(event.message || "the worker failed"));
    else failed(new WorkersForbidden("the worker was refused"));
  });
  worker.addEventListener("messageerror", () => failed(new WorkerFailure("a worker's message could not be read")));
  return worker;
}
