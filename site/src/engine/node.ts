// Node's worker threads in place of Web Workers. They are asked for when the program runs, since an import would
// break a browser's bundler.
/// <reference types="node" />
import { type Endpoint, expose, transferHandlers } from "comlink";
import { WorkerFailure } from "./threads.ts";

export type Thread = Endpoint & { terminate(): void };

/** It is missing in a browser, and before Node 20.16. */
const builtin = typeof Worker === "undefined" ? globalThis.process?.getBuiltinModule : undefined;

export const hasNodeThreads = builtin !== undefined;

export const nodeCores = (): number | undefined => builtin?.("node:os").availableParallelism();

/** Gives a thread what a Web Worker's script expects. */
const PRELUDE = `{const port=require("node:worker_threads").parentPort;
for(const name of["addEventListener","removeEventListener","postMessage"])globalThis[name]=port[name].bind(port)}`;

/** Neither an idle thread nor the channel for its reports may keep the program alive. */
export function startThread(script: string, failed: (failure: WorkerFailure) => void): Thread {
  const { Worker: NodeWorker, MessageChannel: NodeChannel } = process.getBuiltinModule("node:worker_threads");
  Object.assign(transferHandlers.get("proxy") ?? {}, {
    serialize(listener: unknown) {
      const { port1, port2 } = new NodeChannel();
      expose(listener, port1 as unknown as Endpoint);
      port1.unref();
      return [port2, [port2]];
    },
  });
  const worker = new NodeWorker(PRELUDE + script, { eval: true, execArgv: [] });
  const messages = new EventTarget();
  worker.on("message", (data) => messages.dispatchEvent(new MessageEvent("message", { data })));
  for (const event of ["error", "messageerror"])
    worker.on(event, ({ message }: Error) => failed(new WorkerFailure(message)));
  worker.unref();
  return {
    postMessage: worker.postMessage.bind(worker) as Thread["postMessage"],
    addEventListener: messages.addEventListener.bind(messages),
    removeEventListener: messages.removeEventListener.bind(messages),
    terminate: () => void worker.terminate(),
  };
}
