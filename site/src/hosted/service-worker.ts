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

async function respond(request: Request): Promise<Response> {
  const cache = await caches.open(own);
  if (request.mode !== "navigate") return (await cache.match(request)) ?? fetch(request);
  const response = await fetch(request, { cache: "no-cache" }).catch(() => undefined);
  return response && response.status < 500 ? response : ((await cache.match("./")) ?? Response.error());
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (event) => {
  const file = event.request.url.replace(/[?#].*/, "").slice(scope.length);
  if (event.request.url.startsWith(scope) && ["", "index.html", ...FILES].includes(file))
    event.respondWith(respond(event.request));
});

export {};
