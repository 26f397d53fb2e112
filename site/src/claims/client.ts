import load from "built:claims/reader";
import { type Remote, wrap } from "comlink";
import { failureOf, startWorker } from "../engine/threads.ts";
import type { Choices } from "./extract.ts";
import type { Imported, Reader } from "./reader.ts";

/** A file of claims, held in a worker so that a large one does not freeze the page. */
export interface ClaimFile {
  name: string;
  read(choices: Choices): Promise<Imported>;
  close(): void;
}

export async function openClaimFile(source: Blob, name: string): Promise<ClaimFile> {
  let worker: Worker | undefined;
  let reader: Reader | Remote<Reader>;
  let failed = new Promise<never>(() => {});
  try {
    worker = startWorker(load);
    reader = wrap<Reader>(worker);
    const broken = failureOf(worker);
    await Promise.race([broken, reader.ping()]);
    failed = broken;
  } catch {
    reader = new (load().Reader)();
  }
  const close = (): void => worker?.terminate();
  await Promise.race([failed, reader.open(source)]).catch((error: Error) => {
    close();
    throw error;
  });
  return { name, read: async (choices) => Promise.race([failed, reader.read(choices)]), close };
}
