import { pool } from "../runtime.ts";

interface Shared {
  result: Promise<unknown>;
  controller: AbortController;
  users: number;
  done: boolean;
}

/** Enough for the first screen's results of the last few scenarios. */
const MOST_KEPT = 6;

const kept = new Map<string, Shared>();

/** Does the work once for all views that ask with the same inputs. It is cancelled when they all have left. */
export function shared<T>(inputs: unknown, signal: AbortSignal, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const key = JSON.stringify(inputs);
  let found = kept.get(key);
  if (!found || found.controller.signal.aborted) {
    const controller = new AbortController();
    const fresh: Shared = { result: work(pool.asExtra(controller.signal)), controller, users: 0, done: false };
    fresh.result.then(
      () => Object.assign(fresh, { done: true }),
      () => controller.abort(),
    );
    found = fresh;
    kept.set(key, fresh);
    for (const old of [...kept.keys()].slice(0, -MOST_KEPT)) kept.delete(old);
  }
  const entry = found;
  entry.users++;
  signal.addEventListener("abort", () => {
    if (--entry.users === 0 && !entry.done) entry.controller.abort();
  });
  return entry.result as Promise<T>;
}
