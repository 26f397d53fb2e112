import type { Loader } from "../parts/loader.ts";
import { WorkerFailure } from "./threads.ts";
import type { Chunks } from "./unpack.ts";

/** The engine cannot be had, whichever thread asks. */
export class EngineMissing extends Error {}

/** Unpacks one slice of the engine, in a worker if there is one. */
export type Unpacker = (slice: string) => Promise<Chunks>;

/** Reads the bytes itself, because streaming compilation refuses a host's wrong MIME type. */
async function download(url: string): Promise<BufferSource> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return response.arrayBuffer();
}

async function unpack(packed: string, unpackers: Unpacker[]): Promise<BufferSource> {
  const slices = packed.split(" ").map((slice, i) => (unpackers[i % unpackers.length] as Unpacker)(slice));
  const chunks = (await Promise.all(slices)).flat();
  const wasm = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let filled = 0;
  for (const chunk of chunks) {
    wasm.set(chunk, filled);
    filled += chunk.length;
  }
  return wasm;
}

/** The engine's module, compiled once for all workers. After a failure the next request tries again. */
export class EngineModule {
  #loader: Loader;
  #compiled?: Promise<WebAssembly.Module>;
  #volunteers?: Unpacker[];

  constructor(loader: Loader) {
    this.#loader = loader;
  }

  /** Those who ask before the packed text is there share the unpacking. */
  get(unpacker: Unpacker): Promise<WebAssembly.Module> {
    this.#volunteers?.push(unpacker);
    this.#compiled ??= this.#compile([unpacker]).catch((error: Error) => {
      this.#compiled = undefined;
      if (error instanceof WorkerFailure) throw error;
      throw new EngineMissing(
        "Ruin's engine could not be loaded. Check the connection and reload. It needs WebAssembly, which a " +
          `page's Content-Security-Policy allows with 'wasm-unsafe-eval'. The browser said: ${error.message}`,
      );
    });
    return this.#compiled;
  }

  async #compile(unpackers: Unpacker[]): Promise<WebAssembly.Module> {
    this.#volunteers = unpackers;
    const source = await this.#loader.delivery.engine();
    this.#volunteers = undefined;
    return WebAssembly.compile(await ("packed" in source ? unpack(source.packed, unpackers) : download(source.url)));
  }
}
