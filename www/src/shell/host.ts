/** Gets what threads and offline use need from a host that offers only files. */

import { served } from "../solver/addresses";
import { after } from "../ui/timing";

const PATIENCE_MS = 6000;
/** In the tab's storage while the page reloads itself. */
const RELOADING = "brenier reloading";

async function register(): Promise<ServiceWorkerRegistration> {
  await navigator.serviceWorker.register("service-worker.js");
  return navigator.serviceWorker.ready;
}

function canRegister(): boolean {
  try {
    return SOLVER_FOLDER !== null && window === top && Boolean(navigator.serviceWorker as unknown);
  } catch {
    // Blocked storage makes even looking throw.
    return false;
  }
}

export function isReload(): boolean {
  const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  return navigation?.type === "reload";
}

/** Whether this load is the page's own reload, of which the user knows nothing. It says so only once. */
export function hasReloadedItself(): boolean {
  try {
    const isNoted = sessionStorage.getItem(RELOADING) !== null;
    sessionStorage.removeItem(RELOADING);
    return isNoted;
  } catch {
    return false;
  }
}

/** Reloads once if that brings isolation and `mayReload` agrees. It then never resolves. */
export async function seekIsolation(mayReload: () => boolean): Promise<void> {
  if (crossOriginIsolated || !canRegister() || isReload()) return;
  const isRegistered = await Promise.race([register().catch(() => false), after(PATIENCE_MS)]);
  if (!isRegistered || !mayReload()) return;
  try {
    sessionStorage.setItem(RELOADING, "");
  } catch {
    // Without storage, every visit is a first one anyway.
  }
  location.reload();
  await new Promise(() => undefined);
}

/** Stores the site for offline use, with these of the modules that a first view does without. Looks for a new release. */
export function keepOffline(kinds: Parameters<typeof served>[0][]): void {
  if (!canRegister()) return;
  const wanted = kinds.flatMap((kind) => Object.values(served(kind)));
  register().then(
    ({ active }) => active?.postMessage(wanted),
    () => undefined,
  );
}
