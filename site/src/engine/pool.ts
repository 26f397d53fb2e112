import type { Loader } from "../parts/loader.ts";
import { failure } from "./failure.ts";
import type { Listener } from "./instance.ts";
import { Lane } from "./lane.ts";
import { nodeCores } from "./node.ts";
import { EngineMissing, EngineModule } from "./source.ts";
import { WorkersForbidden } from "./threads.ts";

// One lane coordinates: there Go cuts each call into tasks, merges the replies and decides when to stop.
// The pool only carries text between that lane and the working ones.

/** These calls have nothing to share out, so one worker makes them whole, which saves writing their results twice. */
const MADE_ALONE = ["preview", "paths", "formulas", "sides", "alike", "asymptote", "adjustment"];

/** The page's extras give way to its headline, and wait for a program's calls. */
type Role = "headline" | "extra";

interface Call {
  id: number;
  coordinator: Lane;
  workers: number;
  /** It is one of the page's extras, whose tasks give way to all others. */
  extra: boolean;
  hasReported?: boolean;
  holdsExtras?: ReturnType<typeof setTimeout>;
  running: Map<Task, Lane>;
  onProgress?: (text: string) => void;
  fail(error: Error): void;
}

interface Task {
  id: number;
  call: Call;
  message: string;
  /** Unless empty, the key of a model whose solution the worker keeps. */
  home: string;
  tries: number;
  done(reply: string): void;
}

const MOST_LANES = 32;
const MOST_TRIES = 3;
/** About as many models as the workers keep. */
const MOST_HOMES = 8;
/** A first worker that fails may be bad luck. After two, the page's thread is the better bet. */
const MOST_STARTS = 2;
/** How long a worker may go on with a task that nobody wants, before it is ended. */
const GRACE_MS = { cancelled: 100, finished: 1000 };

/** Most calls are done by then. After it the extras go on beside a call, so that a long one does not blank the page. */
const HOLD_EXTRAS_MS = 2500;

/** Workers launch within a fraction of this, and a page whose workers do not must still be shown. */
const LAUNCH_MS = 400;

const patience = (text: string, tries: number): number => (3 + text.length / 1e6) * 3 ** tries;

export class Pool {
  /** Why the work runs in slices on this thread, if it does. */
  withoutWorkers?: "forbidden" | "failing";
  readonly #loader: Loader;
  readonly #module: EngineModule;
  readonly #cores = Math.min(nodeCores() ?? (globalThis.navigator?.hardwareConcurrency || 2), MOST_LANES);
  #coordinator?: Promise<Lane>;
  #lanes: Lane[] = [];
  #busy = new Map<Lane, Task>();
  /** The worker that last had each home. */
  #homes = new Map<string, Lane>();
  #roles = new WeakMap<AbortSignal, Role>();
  #calls = new Map<number, Call>();
  #queue: Task[] = [];
  #lastId = 0;

  constructor(loader: Loader) {
    this.#loader = loader;
    this.#module = new EngineModule(loader);
  }

  get #threaded(): boolean {
    return this.withoutWorkers === undefined;
  }

  /** Marks the calls under a signal as the page's own. */
  forPage(signal: AbortSignal, role: Role): AbortSignal {
    this.#roles.set(signal, role);
    return signal;
  }

  async call(name: string, body: string, signal?: AbortSignal, onProgress?: (text: string) => void): Promise<string> {
    let fail: (error: Error) => void = () => {};
    const failed = new Promise<never>((_, reject) => {
      fail = reject;
    });
    const abort = (): void => fail(failure("aborted", "The calculation was cancelled."));
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    try {
      for (let tries = 0; tries < MOST_TRIES; tries++) {
        const coordinator = await Promise.race([failed, this.#liveCoordinator()]);
        const role = signal && this.#roles.get(signal);
        const extra = role === "extra";
        const call: Call = { id: ++this.#lastId, coordinator, workers: 1, extra, running: new Map(), onProgress, fail };
        const message = `${name}\n${this.#threaded ? this.#cores : 1}\n${body}`;
        this.#calls.set(call.id, call);
        if (!role && name !== "preview") this.#holdExtrasFor(call);
        const answered =
          this.#threaded && MADE_ALONE.includes(name)
            ? new Promise<string>((done) => this.#enqueue(call, `alone\n${name}\n1\n${body}`, "", done))
            : coordinator.exchange(call.id, message, patience(body, tries)).catch(() => undefined);
        const answer = await Promise.race([failed, answered]).finally(() => this.#finish(call, signal?.aborted));
        if (answer !== undefined) return answer;
      }
      throw failure("internal", "The engine stopped repeatedly. The model may need more memory than there is.");
    } finally {
      signal?.removeEventListener("abort", abort);
    }
  }

  /** Starts the workers ahead of the first call, which reports any failure. Resolves once they can go on alone. */
  async prepare(): Promise<void> {
    this.#liveCoordinator().catch(() => {});
    const gaveUp = new Promise((resolve) => setTimeout(resolve, LAUNCH_MS));
    await Promise.race([Promise.allSettled(this.#lanes.map((lane) => lane.running)), gaveUp]);
  }

  async #liveCoordinator(): Promise<Lane> {
    this.#coordinator ??= this.#startCoordinator();
    const starting = this.#coordinator;
    const forget = (): void => {
      if (this.#coordinator === starting) this.#coordinator = undefined;
    };
    const lane = await starting.catch((error: Error) => {
      forget();
      throw error;
    });
    if (!lane.ended) return lane;
    forget();
    return this.#liveCoordinator();
  }

  async #startCoordinator(): Promise<Lane> {
    for (let tries = 0; ; tries++) {
      const lane = this.#newLane(tries);
      this.#lanes = this.#lanes.filter((working) => !working.ended);
      while (this.#threaded && this.#lanes.length < Math.min(this.#cores, 2)) this.#lanes.push(this.#newLane(tries));
      try {
        await lane.ready;
        return lane;
      } catch (error) {
        if (error instanceof EngineMissing) throw failure("internal", error.message);
        if (!this.#threaded) throw failure("internal", `Ruin's engine could not start: ${(error as Error).message}`);
        if (error instanceof WorkersForbidden) this.#giveUpWorkers("forbidden");
        else if (tries + 1 === MOST_STARTS) this.#giveUpWorkers("failing");
      }
    }
  }

  #newLane(tries = 0): Lane {
    return new Lane({
      loader: this.#loader,
      module: this.#module,
      listener: this.#listen,
      inWorker: this.#threaded,
      patience: patience("", tries),
    });
  }

  #giveUpWorkers(reason: Pool["withoutWorkers"]): void {
    this.withoutWorkers = reason;
    for (const lane of this.#lanes) lane.end();
  }

  #holdExtrasFor(call: Call): void {
    call.holdsExtras = setTimeout(() => {
      call.holdsExtras = undefined;
      this.#dispatch();
    }, HOLD_EXTRAS_MS);
  }

  #finish(call: Call, cancelled = false): void {
    clearTimeout(call.holdsExtras);
    this.#calls.delete(call.id);
    this.#queue = this.#queue.filter((task) => task.call !== call);
    call.coordinator.tell((instance) => instance.cancel(call.id));
    if (!this.#threaded) {
      for (const task of call.running.keys()) call.coordinator.tell((instance) => instance.cancel(task.id));
    } else if (call.running.size > 0) {
      // A busy worker cannot read a message, so one that is still at it is ended, and replaced when next needed.
      const endStragglers = (): void => {
        for (const lane of call.running.values()) lane.end();
      };
      setTimeout(endStragglers, cancelled ? GRACE_MS.cancelled : GRACE_MS.finished);
    }
    this.#dispatch();
  }

  #listen: Listener = (id, kind, workers, text, ticket) => {
    const call = this.#calls.get(id);
    if (call && kind === "task") {
      call.workers = workers;
      const done = (reply: string): void => call.coordinator.tell((instance) => instance.reply(ticket, reply));
      this.#enqueue(
        call,
        `${this.#threaded ? "task" : "shared-task"}\n${text}`,
        text.slice(0, text.indexOf("\n")),
        done,
      );
    } else if (call && kind === "progress") {
      // In a task of its own, so that a callback that throws is reported like any other error.
      queueMicrotask(() => call.onProgress?.(text));
      call.hasReported = true;
      this.#dispatch();
    }
  };

  #enqueue(call: Call, message: string, home: string, done: Task["done"]): void {
    this.#queue.push({ id: ++this.#lastId, call, message, home, tries: 0, done });
    this.#dispatch();
  }

  #dispatch(): void {
    // Among equals, a task that waits for one worker goes before those that any can do.
    const rank = ({ call, home }: Task): number => 2 * Number(call.extra) + Number(!home);
    for (const task of this.#queue.toSorted((a, b) => rank(a) - rank(b))) {
      const lane = task.call.running.size < task.call.workers && this.#laneFor(task);
      if (!lane) continue;
      this.#queue.splice(this.#queue.indexOf(task), 1);
      void this.#carryOut(task, lane);
    }
  }

  /** A running task cannot be interrupted. So extras leave a core to any other call until its first result, and that also has a spare worker. */
  #mayStart({ extra, workers }: Call): boolean {
    const [running, wanted] = [[...this.#busy.values()], Math.min(Math.max(this.#cores, workers), MOST_LANES)];
    const extras = running.filter(({ call }) => call.extra).length;
    if (!extra) return running.length - extras < wanted && running.length <= wanted;
    if ([...this.#calls.values()].some(({ holdsExtras }) => holdsExtras)) return false;
    const isAwaited = [...this.#calls.values()].some((call) => !call.extra && !call.hasReported);
    const isQueued = this.#queue.some(({ call }) => !call.extra && call.running.size < call.workers);
    return running.length < wanted && !isQueued && (!isAwaited || extras < Math.max(1, wanted - 1));
  }

  #laneFor({ call, home }: Task): Lane | undefined {
    if (!this.#threaded) return this.#busy.has(call.coordinator) ? undefined : call.coordinator;
    if (!this.#mayStart(call)) return undefined;
    const keeper = this.#homes.get(home);
    if (keeper && !keeper.ended) {
      const running = this.#busy.get(keeper);
      if (!running) return keeper;
      if (call.extra || running.home === home) return undefined;
    }
    this.#lanes = this.#lanes.filter((lane) => !lane.ended);
    if (this.#lanes.every((lane) => this.#busy.has(lane))) this.#lanes.push(this.#newLane());
    return this.#lanes.find((lane) => !this.#busy.has(lane));
  }

  async #carryOut(task: Task, lane: Lane): Promise<void> {
    const { call, home } = task;
    this.#busy.set(lane, task);
    if (home) {
      this.#homes.delete(home);
      this.#homes = new Map([...this.#homes.set(home, lane)].slice(-MOST_HOMES));
    }
    call.running.set(task, lane);
    try {
      task.done(await lane.exchange(task.id, task.message, patience(task.message, task.tries)));
    } catch {
      // A task depends on nothing but its text, so another worker gives the same digits.
      if (++task.tries === MOST_TRIES) call.fail(failure("internal", "The workers stopped repeatedly on this model."));
      else if (this.#calls.has(call.id)) this.#queue.unshift(task);
    }
    this.#busy.delete(lane);
    call.running.delete(task);
    this.#dispatch();
  }
}
