import defineGo from "built:go";
import { transfer } from "comlink";
import { serveToPage } from "./serving.ts";
import { type Chunks, unpackSlice } from "./unpack.ts";

/** What a message in progress sends out: a task, a progress report, or a sign of life. */
export type Listener = (id: number, kind: string, workers: number, text: string, ticket: number) => void;

type Send = (kind: string, workers: number, text: string, ticket: number) => void;

interface Bridge {
  exchange(id: number, message: string, send: Send, answer: (text: string) => void): void;
  reply(ticket: number, text: string): void;
  cancel(id: number): void;
}

interface GoRuntime {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}

/** Go's idle timers must not keep Node alive. */
function backgroundTimer(run: () => void, delay: number): unknown {
  const timer = setTimeout(run, delay);
  (timer as unknown as { unref?: () => void }).unref?.();
  return timer;
}

/** One running copy of the wasm. */
export class Instance {
  #bridge!: Bridge;
  #listener!: Listener;

  async unpack(slice: string): Promise<Chunks> {
    const chunks = await unpackSlice(slice);
    return transfer(
      chunks,
      chunks.map(({ buffer }) => buffer),
    );
  }

  async start(module: WebAssembly.Module, listener: Listener): Promise<void> {
    this.#listener = listener;
    // Go gets a scope of its own, so that it leaves nothing on a host page's window.
    const own = { crypto, performance, fs: undefined, process: undefined, path: undefined };
    const scope = Object.setPrototypeOf(own, globalThis);
    scope.ruinEngineReady = (exchange: Bridge["exchange"], reply: Bridge["reply"], cancel: Bridge["cancel"]) => {
      this.#bridge = { exchange, reply, cancel };
    };
    defineGo(scope, backgroundTimer);
    const go: GoRuntime = new scope.Go();
    // Go stops only if it crashes, as when memory runs out.
    const stopped = (): void => listener(0, "stopped", 0, "", 0);
    go.run(await WebAssembly.instantiate(module, go.importObject)).then(stopped, stopped);
  }

  exchange(id: number, message: string): Promise<string> {
    return new Promise((answer) => {
      // The listener may call back into Go, which is still running. Only a sign of life cannot wait for that.
      const send: Send = (...sent) =>
        sent[0] === "alive" ? this.#listener(id, ...sent) : queueMicrotask(() => this.#listener(id, ...sent));
      this.#bridge.exchange(id, message, send, answer);
    });
  }

  reply(ticket: number, text: string): void {
    this.#bridge.reply(ticket, text);
  }

  cancel(id: number): void {
    this.#bridge.cancel(id);
  }

  ping(): void {}
}

export function serve(): void {
  serveToPage(new Instance());
}
