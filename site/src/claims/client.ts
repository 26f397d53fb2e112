import { type Remote, transfer, wrap } from "comlink";
import { startWorker } from "../engine/threads.ts";
import { loader } from "../runtime.ts";
import { readBytes } from "./bytes.ts";
import type { Choices } from "./extract.ts";
import type { Imported, Reader } from "./reader.ts";

/** A file of claims, held in a worker so that a large one does not freeze the page. */
export interface ClaimFile {
  name: string;
  read(choices: Choices): Promise<Imported>;
  close(): void;
}

interface Connection {
  reader: Reader | Remote<Reader>;
  /** Rejects if the reader's worker fails. */
  failed: Promise<never>;
  close(): void;
}

/** Far longer than a worker needs to start. Giving up on one only moves the reading to the page's thread. */
const START_PATIENCE_MS = 5000;

async function readerInWorker(): Promise<Connection> {
  const address = await loader.workerAddress("reader");
  let fail: (error: Error) => void = () => {};
  const failed = new Promise<never>((_, reject) => {
    fail = reject;
  });
  const worker = startWorker(address, fail);
  const reader = wrap<Reader>(worker);
  const silence = setTimeout(() => fail(new Error("the worker fell silent")), START_PATIENCE_MS);
  try {
    await Promise.race([failed, reader.ping()]);
  } catch (error) {
    worker.terminate();
    throw error;
  } finally {
    clearTimeout(silence);
  }
  return { reader, failed, close: () => worker.terminate() };
}

async function readerOnThisThread(): Promise<Connection> {
  const { Reader } = await loader.load("reader");
  return { reader: new Reader(), failed: new Promise(() => {}), close: () => {} };
}

export async function openClaimFile(source: Blob, name: string): Promise<ClaimFile> {
  const bytes = await readBytes(source);
  const { reader, failed, close } = await readerInWorker().catch(readerOnThisThread);
  await Promise.race([failed, reader.open(transfer(bytes, [bytes.buffer]))]).catch((error: Error) => {
    close();
    throw error;
  });
  return { name, read: async (choices) => Promise.race([failed, reader.read(choices)]), close };
}
