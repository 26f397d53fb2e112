import { proxy, type Remote, wrap } from "comlink";
import type { Loader } from "../parts/loader.ts";
import type { Instance, Listener } from "./instance.ts";
import { hasNodeThreads, startThread, type Thread } from "./node.ts";
import type { EngineModule } from "./source.ts";
import { startWorker, WorkerFailure } from "./threads.ts";

type Engine = Instance | Remote<Instance>;

export interface LaneSetup {
  loader: Loader;
  module: EngineModule;
  listener: Listener;
  inWorker: boolean;
  /** The seconds of silence that a starting worker is allowed. */
  patience: number;
}

const WATCH_SECONDS = 0.5;

/** An instance of the engine, in a worker or on this thread, watched for signs of life. */
export class Lane {
  readonly ready: Promise<Engine>;
  /** Settles once the worker runs, which takes some turns of this thread. */
  readonly running: Promise<Engine>;
  #failure?: Error;
  #worker?: Thread;
  #remote?: Remote<Instance>;
  #pending = new Set<(error: Error) => void>();
  #watchdog?: ReturnType<typeof setInterval>;
  #silence = 0;
  #patience = 0;

  constructor(setup: LaneSetup) {
    const created = setup.inWorker ? this.#inWorker(setup.loader) : this.#onThisThread(setup.loader);
    this.running = this.#watched(setup.patience, async () => {
      const engine = await created;
      await engine.ping();
      return engine;
    });
    this.running.catch((error: Error) => this.end(error));
    this.ready = this.#watched(setup.patience, async () => this.#start(await created, setup));
    this.ready.catch((error: Error) => this.end(error));
  }

  get ended(): boolean {
    return this.#failure !== undefined;
  }

  async #onThisThread(loader: Loader): Promise<Engine> {
    return new (await loader.load("instance")).Instance();
  }

  async #inWorker(loader: Loader): Promise<Engine> {
    const source = await (hasNodeThreads ? loader.workerScript("instance") : loader.workerAddress("instance"));
    if (this.#failure) throw this.#failure;
    this.#worker = (hasNodeThreads ? startThread : startWorker)(source, (failure) => this.end(failure));
    this.#remote = wrap<Instance>(this.#worker);
    return this.#remote;
  }

  async #start(engine: Engine, setup: LaneSetup): Promise<Engine> {
    const heard: Listener = (...sent) => {
      this.#silence = 0;
      if (sent[1] === "stopped") this.end();
      else if (!this.ended) setup.listener(...sent);
    };
    await engine.start(await this.#compiled(engine, setup), proxy(heard));
    return engine;
  }

  async #compiled(engine: Engine, { module, patience }: LaneSetup): Promise<WebAssembly.Module> {
    for (;;) {
      try {
        return await module.get((slice) => this.#watched(patience, () => engine.unpack(slice)));
      } catch (error) {
        // If another lane died over its share of the unpacking, those that are left begin again.
        if (this.ended || !(error instanceof WorkerFailure)) throw error;
      }
    }
  }

  /** Rejects if the lane ends first. */
  exchange(id: number, message: string, patience: number): Promise<string> {
    const answered = this.#watched(patience, async () => (await this.ready).exchange(id, message));
    answered.catch(() => this.end());
    return answered;
  }

  tell(message: (engine: Engine) => unknown): void {
    this.ready.then(message).catch(() => this.end());
  }

  /** A busy worker reports in, so silence for so many seconds means that it is dead. */
  #watched<T>(patience: number, work: () => Promise<T>): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      if (this.#failure) return reject(this.#failure);
      if (this.#pending.size === 0) {
        this.#silence = 0;
        this.#patience = 0;
        this.#watchdog = setInterval(() => this.#watch(), WATCH_SECONDS * 1000);
      }
      this.#patience = Math.max(this.#patience, patience);
      this.#pending.add(reject);
      work()
        .finally(() => this.#release(reject))
        .then(resolve, reject);
    });
  }

  #release(reject: (error: Error) => void): void {
    this.#pending.delete(reject);
    if (this.#pending.size === 0) clearInterval(this.#watchdog);
  }

  /** Counts the seconds that the page saw pass, so that a suspended tab does not look like a dead worker. */
  #watch(): void {
    if (!this.#remote) return;
    this.#silence += WATCH_SECONDS;
    if (this.#silence > this.#patience) this.end(new WorkerFailure("the worker fell silent"));
    void this.#remote.ping().then(() => {
      this.#silence = 0;
    });
  }

  end(failure: Error = new WorkerFailure("the worker stopped")): void {
    this.#failure ??= failure;
    this.#worker?.terminate();
    for (const reject of this.#pending) {
      this.#release(reject);
      reject(this.#failure);
    }
  }
}
