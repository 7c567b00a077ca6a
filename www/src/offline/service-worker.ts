/** Serves one whole release from a cache, with the headers that threads need. */

declare const RELEASE: { version: string; files: string[] };

const worker = self as unknown as ServiceWorkerGlobalScope;
const { scope } = worker.registration;
const PREFIX = `brenier ${scope} `;
const CACHE = PREFIX + RELEASE.version;

/** Fails, and so leaves the last release in charge, unless all files belong together. */
async function install(): Promise<void> {
  const page = await fetch(`${scope}index.html`, { cache: "no-cache" });
  const html = await page.text();
  const named = [...html.matchAll(/"\.\/(assets\/[^"]+)"/g)].map((match) => match[1] ?? "");
  if (named.length === 0 || !named.every((name) => RELEASE.files.includes(name)))
    throw new Error("The host is between two releases.");
  const cache = await caches.open(CACHE);
  await cache.addAll(RELEASE.files);
  await cache.put(scope, new Response(html, { headers: { "Content-Type": "text/html" } }));
  await worker.skipWaiting();
}

/** The release before stays, for tabs that still show it. */
async function activate(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await worker.clients.claim();
}

async function find(request: Request, isPage: boolean): Promise<Response> {
  const cache = await caches.open(CACHE);
  // An asset's name holds a digest of its content, so any release's copy will do.
  const kept = await (isPage ? cache.match(scope) : caches.match(request, { ignoreVary: true }));
  if (kept) return kept;
  const fetched = await fetch(request);
  if (fetched.ok && !isPage) void cache.put(request, fetched.clone()).catch(() => undefined);
  return fetched;
}

function isolated(response: Response): Response {
  if (response.status === 0) return response;
  const headers = new Headers(response.headers);
  headers.set("Cross-Origin-Opener-Policy", "same-origin");
  headers.set("Cross-Origin-Embedder-Policy", "require-corp");
  return new Response(response.body, { status: response.status, headers });
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (event) => {
  const path = event.request.url.replace(/[?#].*/, "");
  const isPage = path === scope || path === `${scope}index.html`;
  if (isPage || path.startsWith(`${scope}assets/`)) event.respondWith(find(event.request, isPage).then(isolated));
});
