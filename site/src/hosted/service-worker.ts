// Keeps one whole release for use offline. The page names its script and engine by their hashes, and is itself
// taken from the network first, so a new release is picked up at once and never meets an old one's files.

declare const RELEASE: string;
declare const FILES: string[];

interface WorkerEvent extends Event {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

const worker = self as unknown as {
  registration: { scope: string };
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(name: string, listener: (event: WorkerEvent) => void): void;
};

/** The page is 1 kB, so a network that takes longer is stalled. A new release is then picked up at a later visit. */
const NETWORK_PATIENCE_MS = 2000;

const { scope } = worker.registration;
const prefix = `ruin ${scope} `;
const own = prefix + RELEASE;

async function install(): Promise<void> {
  const cache = await caches.open(own);
  await cache.addAll(["./", ...FILES].map((file) => new Request(file, { cache: "no-cache" })));
  // A release that lands during the download would pair its page with these files.
  const page = await (await cache.match("./"))?.text();
  if (!page?.includes(FILES[0] as string)) throw new Error("The site changed while it was being stored.");
  await worker.skipWaiting();
}

async function activate(): Promise<void> {
  for (const name of await caches.keys()) if (name.startsWith(prefix) && name !== own) await caches.delete(name);
  await worker.clients.claim();
}

/** Resolves once the whole page is here, since a connection may also stall after the headers. */
async function fromNetwork(request: Request): Promise<Response | undefined> {
  const response = await fetch(request, { cache: "no-cache" });
  await response.clone().arrayBuffer();
  return response.status < 500 ? response : undefined;
}

async function respond(request: Request, file: string): Promise<Response> {
  const stored = await (await caches.open(own)).match(FILES.includes(file) ? file : "./");
  if (!stored) return fetch(request);
  if (request.mode !== "navigate") return stored;
  const stalled = new Promise<undefined>((resolve) => setTimeout(resolve, NETWORK_PATIENCE_MS));
  return (await Promise.race([fromNetwork(request).catch(() => undefined), stalled])) ?? stored;
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (event) => {
  const file = event.request.url.replace(/[?#].*/, "").slice(scope.length);
  if (event.request.url.startsWith(scope) && ["", "index.html", ...FILES].includes(file))
    event.respondWith(respond(event.request, file));
});

export {};
