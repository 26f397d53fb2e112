// The files of claims that the document refers to. The tab's session storage carries them over a reload, and ends with the tab.
import { LARGEST_FILE, readBytes } from "../reader/bytes.ts";
import { pack, unpack } from "./packed.ts";
import { inStorage } from "./session.ts";
import type { Stored } from "./stored.ts";

const STORAGE_PREFIX = "ruin-claims-v1:";
/** Enough for the present file, the fitted one, and a few steps back. */
const MOST_HELD = 4;

interface Held {
  content: Blob;
  packing: Promise<string>;
  packed?: string;
}

const held = new Map<string, Held>();

/** The length, and an FNV-1a hash. So the same file has the same key when it is chosen again. */
function keyOf(bytes: Uint8Array): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ (bytes[i] as number), 0x01000193);
  return `${bytes.length}-${(hash >>> 0).toString(36)}`;
}

export function forgetFile(key: string): void {
  held.delete(key);
  inStorage((storage) => storage.removeItem(STORAGE_PREFIX + key));
}

function store(key: string, packed: string): void {
  const write = (storage: Storage): boolean => {
    storage.setItem(STORAGE_PREFIX + key, packed);
    return true;
  };
  if (!held.has(key) || inStorage(write)) return;
  inStorage((storage) => {
    for (const name of Object.keys(storage)) if (name.startsWith(STORAGE_PREFIX)) storage.removeItem(name);
    write(storage);
  });
}

/** Takes a copy, since a file on disk may change. Resolves to its key. */
export async function keepFile(source: Blob): Promise<string> {
  const bytes = await readBytes(source);
  const [key, file]: [string, Held] = [keyOf(bytes), { content: new Blob([bytes]), packing: pack(bytes) }];
  held.delete(key);
  held.set(key, file);
  for (const old of [...held.keys()].slice(0, -MOST_HELD)) held.delete(old);
  void file.packing.then((packed) => store(key, Object.assign(file, { packed }).packed));
  return key;
}

export async function fileOf(key: string): Promise<Blob | undefined> {
  const packed = held.has(key) ? undefined : inStorage((storage) => storage.getItem(STORAGE_PREFIX + key));
  if (packed) await keepFile(await unpack(packed, LARGEST_FILE));
  return held.get(key)?.content;
}

const keysIn = ({ claims, fitted }: Stored): string[] => [claims, fitted].flatMap((choices) => choices?.file ?? []);

/** Resolves once withFiles has all that can be had. */
export async function packFiles(stored: Stored): Promise<void> {
  for (const key of keysIn(stored)) if (await fileOf(key)) await held.get(key)?.packing;
}

/** The document for a copy that takes its files along. */
export function withFiles(stored: Stored): Stored {
  const files = keysIn(stored).flatMap((key) => (held.get(key)?.packed ? [[key, held.get(key)?.packed]] : []));
  return files.length > 0 ? { ...stored, files: Object.fromEntries(files) } : stored;
}

/** Keeps the files that a copy brought, and gives the document without them. */
export async function takeFiles({ files = {}, ...stored }: Stored): Promise<Stored> {
  try {
    for (const packed of Object.values(files)) await keepFile(await unpack(packed, LARGEST_FILE));
  } catch {
    throw new Error("Its file of claims is damaged.");
  }
  return stored;
}

export const withoutClaims = ({ claims: _, fitted: __, ...stored }: Stored): Stored => stored;

/** Nobody types a longer list of values. */
const MOST_TYPED_VALUES = 12;

/** Whether a scenario of the document lists amounts that may have come from a file, as the empirical distribution does. */
export function listsClaims(stored: Stored): boolean {
  const lists = (part: unknown): boolean => {
    if (typeof part !== "object" || part === null) return false;
    const { law, values } = part as { law?: unknown; values?: unknown };
    if (!Array.isArray(values)) return Object.values(part).some(lists);
    return law === "empirical" || values.length > MOST_TYPED_VALUES;
  };
  return lists([stored.scenario, stored.draft, stored.pinned]);
}
