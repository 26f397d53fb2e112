import { type Remote, transfer, wrap } from "comlink";
import { failure } from "../engine/failure.ts";
import { startWorker } from "../engine/threads.ts";
import { isObject } from "../model/json.ts";
import type { Claims } from "../ruin.ts";
import { loader } from "../runtime.ts";
import { readBytes } from "./bytes.ts";
import type { Answers } from "./inquiry.ts";
import type { Imported, Outcome, Reader } from "./reader.ts";

/** A file of claims, held in a worker so that a large one does not freeze the page. */
export interface ClaimFile {
  claims(answers: Answers): Promise<Claims>;
  forPage(answers: Answers): Promise<Imported>;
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

export async function openClaimFile(source: Blob): Promise<ClaimFile> {
  const bytes = await readBytes(source);
  const { reader, failed, close } = await readerInWorker().catch(readerOnThisThread);
  const unwrap = async <T>(pending: Outcome<T> | Promise<Outcome<T>>): Promise<T> => {
    const outcome = await Promise.race([failed, pending]).catch((error: Error) => {
      throw failure("internal", `The file may need more memory than there is: ${error.message}.`);
    });
    if ("error" in outcome) throw Object.assign(new Error(outcome.error.message), outcome.error);
    return outcome.value;
  };
  await unwrap(reader.open(transfer(bytes, [bytes.buffer]))).catch((error: Error) => {
    close();
    throw error;
  });
  return {
    claims: (answers) => unwrap(reader.claims(answers)),
    forPage: (answers) => unwrap(reader.forPage(answers)),
    close,
  };
}

export async function readClaims(source: Blob, options?: { answers?: Answers } | null): Promise<Claims> {
  if (typeof source?.arrayBuffer !== "function") throw failure("invalid", "must be a File or a Blob.", "file");
  const { answers = {}, ...rest } = options ?? {};
  const [unknown] = Object.keys(rest);
  if (unknown) throw failure("invalid", "is not an option here. The one option is answers.", unknown);
  if (!isObject(answers) || Object.values(answers).some((value) => value !== undefined && typeof value !== "string"))
    throw failure("invalid", "must map the key of a question to the value of a choice.", "answers");
  const file = await openClaimFile(source);
  return file.claims(answers).finally(file.close);
}
