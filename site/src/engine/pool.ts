import { failure } from "./failure.ts";
import type { Listener } from "./instance.ts";
import { Lane } from "./lane.ts";
import { engineModule } from "./source.ts";

// One lane coordinates: there Go cuts each call into tasks, merges the replies and decides when to stop.
// The pool only carries text between that lane and the working ones.

interface Call {
  id: number;
  coordinator: Lane;
  workers: number;
  running: Map<Task, Lane>;
  onProgress?: (text: string) => void;
  fail(error: Error): void;
}

interface Task {
  id: number;
  call: Call;
  text: string;
  ticket: number;
  tries: number;
}

const MOST_LANES = 32;
const MOST_TRIES = 3;
const WATCH_SECONDS = 0.5;
/** How long a worker may go on with a task that nobody wants, before it is ended. */
const GRACE_MS = { cancelled: 100, finished: 1000 };

const patience = (text: string, tries: number): number => (3 + text.length / 1e6) * 3 ** tries;

class Pool {
  /** False once workers have proved to be forbidden, and the work runs in slices on this thread. */
  threaded = true;
  readonly #cores = Math.min(globalThis.navigator?.hardwareConcurrency || 2, MOST_LANES);
  #coordinator?: Promise<Lane>;
  #lanes: Lane[] = [];
  #busy = new Set<Lane>();
  #calls = new Map<number, Call>();
  #queue: Task[] = [];
  #lastId = 0;
  #watchdog?: ReturnType<typeof setInterval>;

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
        const call: Call = { id: ++this.#lastId, coordinator, workers: 1, running: new Map(), onProgress, fail };
        const message = `${name}\n${this.threaded ? this.#cores : 1}\n${body}`;
        this.#begin(call);
        const answered = coordinator.exchange(call.id, message, patience(body, tries)).catch(() => undefined);
        const answer = await Promise.race([failed, answered]).finally(() => this.#finish(call, signal?.aborted));
        if (answer !== undefined) return answer;
      }
      throw failure("internal", "The engine stopped repeatedly. The model may need more memory than there is.");
    } finally {
      signal?.removeEventListener("abort", abort);
    }
  }

  /** Starts the workers ahead of the first call, which reports any failure. Resolves once they have their engine. */
  async prepare(): Promise<void> {
    this.#liveCoordinator().catch(() => {});
    const patienceWithNetwork = new Promise((resolve) => setTimeout(resolve, 400));
    await Promise.race([engineModule().catch(() => {}), patienceWithNetwork]);
    await new Promise((resolve) => setTimeout(resolve));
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
    const lane = new Lane(this.#listen, this.threaded);
    while (this.threaded && this.#lanes.length < Math.min(this.#cores, 2))
      this.#lanes.push(new Lane(this.#listen, true));
    await engineModule();
    try {
      await lane.ready;
      return lane;
    } catch (error) {
      if (!this.threaded) throw failure("internal", `Ruin's engine could not start: ${(error as Error).message}`);
      this.threaded = false;
      return this.#startCoordinator();
    }
  }

  #begin(call: Call): void {
    this.#calls.set(call.id, call);
    this.#watchdog ??= setInterval(() => {
      const coordinators = [...this.#calls.values()].map((each) => each.coordinator);
      for (const lane of new Set([...coordinators, ...this.#busy])) lane.watch(WATCH_SECONDS);
    }, WATCH_SECONDS * 1000);
  }

  #finish(call: Call, cancelled = false): void {
    this.#calls.delete(call.id);
    this.#queue = this.#queue.filter((task) => task.call !== call);
    call.coordinator.tell((instance) => instance.cancel(call.id));
    if (!this.threaded) {
      for (const task of call.running.keys()) call.coordinator.tell((instance) => instance.cancel(task.id));
    } else if (call.running.size > 0) {
      // A busy worker cannot read a message, so one that is still at it is ended, and replaced when next needed.
      const endStragglers = (): void => {
        for (const lane of call.running.values()) lane.end();
      };
      setTimeout(endStragglers, cancelled ? GRACE_MS.cancelled : GRACE_MS.finished);
    }
    if (this.#calls.size === 0) {
      clearInterval(this.#watchdog);
      this.#watchdog = undefined;
    }
  }

  #listen: Listener = (id, kind, workers, text, ticket) => {
    const call = this.#calls.get(id);
    if (call && kind === "task") {
      call.workers = workers;
      this.#queue.push({ id: ++this.#lastId, call, text, ticket, tries: 0 });
      this.#dispatch();
    } else if (call && kind === "progress") {
      // In a task of its own, so that a callback that throws is reported like any other error.
      queueMicrotask(() => call.onProgress?.(text));
    }
  };

  #dispatch(): void {
    for (const task of [...this.#queue]) {
      const lane = task.call.running.size < task.call.workers && this.#freeLane(task.call);
      if (!lane) continue;
      this.#queue.splice(this.#queue.indexOf(task), 1);
      void this.#carryOut(task, lane);
    }
  }

  #freeLane(call: Call): Lane | undefined {
    if (!this.threaded) return this.#busy.has(call.coordinator) ? undefined : call.coordinator;
    this.#lanes = this.#lanes.filter((lane) => !lane.ended);
    const wanted = Math.min(Math.max(this.#cores, call.workers), MOST_LANES);
    if (this.#lanes.length < wanted && this.#lanes.every((lane) => this.#busy.has(lane))) {
      this.#lanes.push(new Lane(this.#listen, true));
    }
    return this.#lanes.find((lane) => !this.#busy.has(lane));
  }

  async #carryOut(task: Task, lane: Lane): Promise<void> {
    const { call } = task;
    this.#busy.add(lane);
    call.running.set(task, lane);
    try {
      const message = `${this.threaded ? "task" : "shared-task"}\n${task.text}`;
      const reply = await lane.exchange(task.id, message, patience(task.text, task.tries));
      call.coordinator.tell((instance) => instance.reply(task.ticket, reply));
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

export const pool = new Pool();
