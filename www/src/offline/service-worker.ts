/**
 * Serves one whole release from a cache, with the headers that threads need.
 *
 * Whichever worker is in charge serves the newest release that is whole. A new worker therefore never skips waiting:
 * a request that arrives during that handover can make Chromium hang the next load.
 */

declare const RELEASE: { version: string; files: string[]; extras: string[] };

const worker = self as unknown as ServiceWorkerGlobalScope;
const { scope } = worker.registration;
// Workers of different releases read each other's caches, so this name and the page's key must not change.
const PREFIX = `brenier ${scope} `;

/** The names of this site's caches, newest first. */
async function releases(): Promise<string[]> {
  return (await caches.keys()).filter((name) => name.startsWith(PREFIX)).reverse();
}

/** Fails, and so leaves the last release in place, unless all files belong together. */
async function install(): Promise<void> {
  const page = await fetch(`${scope}index.html`, { cache: "no-cache" });
  const html = await page.text();
  const named = [...html.matchAll(/"\.\/(assets\/[^"]+)"/g)].map((match) => match[1] ?? "");
  if (named.length === 0 || !named.every((name) => RELEASE.files.includes(name)))
    throw new Error("The host is between two releases.");

  const last = await newestPage();
  const name = `${PREFIX}${RELEASE.version} ${String(Date.now())}`;
  const cache = await caches.open(name);
  await cache.addAll(RELEASE.files);
  // After a first visit the page asks for these, so that its first view does not wait for them.
  if (last) await Promise.allSettled(RELEASE.extras.map((extra) => cache.add(extra)));
  // The page comes last, and marks the release as whole.
  await cache.put(scope, new Response(html, { headers: { "Content-Type": "text/html" } }));
  // The release before stays, for tabs that still show it.
  for (const other of await releases()) if (other !== name && other !== last?.cacheName) await caches.delete(other);
}

async function newestPage(): Promise<{ cacheName: string; page: Response } | undefined> {
  for (const cacheName of await releases()) {
    const page = await caches.match(scope, { cacheName });
    if (page) return { cacheName, page };
  }
  return undefined;
}

/** One port of one's own machine serves many apps in turn. Returns another one's page, and gives way to it. */
async function findOtherApp(request: Request): Promise<Response | undefined> {
  if (request.mode !== "navigate" || !/^(localhost|.*\.localhost|127\..*|\[::1\])$/.test(location.hostname)) return;
  const live = await fetch(request, { cache: "no-cache" }).catch(() => undefined);
  if (!live || (await live.clone().text()).includes('name="application-name" content="Brenier"')) return;
  await worker.registration.unregister();
  for (const name of await releases()) await caches.delete(name);
  return live;
}

async function findPage(request: Request): Promise<Response> {
  return (await findOtherApp(request)) ?? isolated((await newestPage())?.page ?? (await fetch(request)));
}

async function keep(request: Request, response: Response): Promise<void> {
  const newest = await newestPage();
  if (newest) await (await caches.open(newest.cacheName)).put(request, response);
}

async function findAsset(request: Request, event: ExtendableEvent): Promise<Response> {
  // An asset's name holds a digest of its content, so any release's copy will do.
  const kept = await caches.match(request, { ignoreVary: true });
  if (kept) return kept;
  const fetched = await fetch(request);
  if (fetched.ok) event.waitUntil(keep(request, fetched.clone()).catch(() => undefined));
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
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("message", (event) => {
  const wanted = (event.data as string[]).filter((address) => address.startsWith(`${scope}assets/`));
  event.waitUntil(Promise.allSettled(wanted.map((address) => findAsset(new Request(address), event))));
});
worker.addEventListener("fetch", (event) => {
  const path = event.request.url.replace(/[?#].*/, "");
  if (path === scope || path === `${scope}index.html`) event.respondWith(findPage(event.request));
  else if (path.startsWith(`${scope}assets/`)) event.respondWith(findAsset(event.request, event).then(isolated));
});
