import load from "built:engine/instance";
import { proxy, type Remote, wrap } from "comlink";
import type { Instance, Listener } from "./instance.ts";
import { engineModule } from "./source.ts";
import { failureOf, startWorker } from "./threads.ts";

/** An instance of the engine, in a worker or on this thread, watched for signs of life. */
export class Lane {
  ended = false;
  readonly ready: Promise<Instance | Remote<Instance>>;
  #worker?: Worker;
  #pending = new Set<(error: Error) => void>();
  #silence = 0;
  #patience = 0;

  constructor(listener: Listener, inWorker: boolean) {
    const heard: Listener = (...sent) => {
      this.#silence = 0;
      if (sent[1] === "stopped") this.end();
      else if (!this.ended) listener(...sent);
    };
    this.ready = this.#start(heard, inWorker);
    this.ready.catch(() => this.end());
  }

  async #start(listener: Listener, inWorker: boolean): Promise<Instance | Remote<Instance>> {
    if (!inWorker) {
      const instance = new (load().Instance)();
      await instance.start(await engineModule(), listener);
      return instance;
    }
    this.#worker = startWorker(load);
    const failed = failureOf(this.#worker);
    failed.catch(() => this.end());
    const instance = wrap<Instance>(this.#worker);
    await Promise.race([failed, instance.start(await engineModule(), proxy(listener))]);
    return instance;
  }

  /** Rejects if the lane ends first. A busy worker reports in, so silence for so many seconds means it is dead. */
  exchange(id: number, message: string, patience: number): Promise<string> {
    if (this.#pending.size === 0) this.#silence = this.#patience = 0;
    this.#patience = Math.max(this.#patience, patience);
    return new Promise<string>((resolve, reject) => {
      if (this.ended) return reject(new Error("the worker stopped"));
      this.#pending.add(reject);
      this.ready
        .then((instance) => instance.exchange(id, message))
        .then(resolve, () => this.end())
        .finally(() => this.#pending.delete(reject));
    });
  }

  tell(message: (instance: Instance | Remote<Instance>) => unknown): void {
    this.ready.then(message).catch(() => this.end());
  }

  /** Counts the seconds that the page saw pass, so that a suspended tab does not look like a dead worker. */
  watch(seconds: number): void {
    if (!this.#worker || this.#pending.size === 0) return;
    this.#silence += seconds;
    if (this.#silence > this.#patience) this.end();
    this.tell(async (instance) => {
      await instance.ping();
      this.#silence = 0;
    });
  }

  end(): void {
    this.ended = true;
    this.#worker?.terminate();
    for (const reject of this.#pending) reject(new Error("the worker stopped"));
    this.#pending.clear();
  }
}
