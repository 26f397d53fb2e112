import type { Loader } from "../parts/loader.ts";
import { WorkerFailure } from "./threads.ts";

/** The engine cannot be had, whichever thread asks. */
export class EngineMissing extends Error {}

/** Unpacks and compiles the engine, in a worker if there is one. */
export type Unpack = (packed: string) => Promise<WebAssembly.Module>;

/** Reads the bytes itself, because streaming compilation refuses a host's wrong MIME type. */
async function download(url: string): Promise<WebAssembly.Module> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
}

/** The engine's module, compiled once for all workers. After a failure the next request tries again. */
export class EngineModule {
  #loader: Loader;
  #compiled?: Promise<WebAssembly.Module>;

  constructor(loader: Loader) {
    this.#loader = loader;
  }

  async get(unpack: Unpack): Promise<WebAssembly.Module> {
    const source = await this.#loader.delivery.engine();
    this.#compiled ??= ("packed" in source ? unpack(source.packed) : download(source.url))
      .catch((error: Error) => {
        this.#compiled = undefined;
        if (error instanceof WorkerFailure) throw error;
        throw new EngineMissing(
          "Ruin's engine could not be loaded. Check the connection and reload. It needs WebAssembly, which a " +
            `page's Content-Security-Policy allows with 'wasm-unsafe-eval'. The browser said: ${error.message}`,
        );
      });
    return this.#compiled;
  }
}
