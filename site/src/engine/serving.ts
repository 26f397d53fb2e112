import { expose } from "comlink";

/** Inside a worker, answers the page's calls on the object. */
export function serveToPage(served: object): void {
  // The page would wait for ever for the answer to a lost call. It does hear of an uncaught error.
  addEventListener("messageerror", () => {
    throw new Error("a message to the worker could not be read");
  });
  expose(served);
}
