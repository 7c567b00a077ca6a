/** The user's files in the browser's database. Each tab claims those that it needs, and the rest are deleted. */

import { type DBSchema, type IDBPDatabase, openDB } from "idb";

import type { FileStore } from "../pictures/file-store";
import { after } from "../ui/timing";
import { DAY_MS } from "./stored-steps";

/** Only opening is timed, because a large file may rightly take longer. */
const PATIENCE_MS = 10_000;

interface Schema extends DBSchema {
  /** By digest. Safari's private windows store no Blob. */
  files: { key: string; value: ArrayBuffer };
  claims: { key: string; value: { tab: string; seen: number; digests: string[] } };
}

const lockOf = (tab: string): string => `brenier tab ${tab}`;

/** Pages on plain http have no locks. An open tab then counts as closed unless it renews its claim. */
async function heldLocks(): Promise<unknown[]> {
  try {
    return (await navigator.locks.query()).held?.map(({ name }) => name) ?? [];
  } catch {
    return [];
  }
}

async function holdLock(tab: string): Promise<void> {
  await navigator.locks.request(lockOf(tab), { mode: "shared" }, () => new Promise(() => undefined));
}

export class StoredFiles {
  readonly #tab: string;
  readonly #store: FileStore;

  constructor(tab: string, store: FileStore) {
    this.#tab = tab;
    this.#store = store;
    holdLock(tab).catch(() => undefined);
  }

  /** Adds to the store those that are still there. */
  restore(digests: string[]): Promise<void> {
    return this.#withDatabase(async (database) => {
      for (const digest of digests) {
        const bytes = await database.get("files", digest);
        if (bytes) this.#store.put(digest, new Blob([bytes]));
      }
    });
  }

  /** Stores these and no others for this tab, and deletes what tabs left that were closed over a day ago. */
  claim(digests: string[]): Promise<void> {
    return this.#withDatabase(async (database) => {
      const locks = await heldLocks();
      const transaction = database.transaction(["claims", "files"], "readwrite");
      const claims = transaction.objectStore("claims");
      const files = transaction.objectStore("files");
      const update = async (): Promise<string[]> => {
        const claimed = new Set(digests);
        for (const { tab, seen, digests: own } of await claims.getAll()) {
          const isInUse = tab !== this.#tab && (Date.now() - seen < DAY_MS || locks.includes(lockOf(tab)));
          if (isInUse) own.forEach((digest) => claimed.add(digest));
          else await claims.delete(tab);
        }
        const stored = await files.getAllKeys();
        for (const digest of stored) if (!claimed.has(digest)) await files.delete(digest);
        if (digests.length > 0) await claims.put({ tab: this.#tab, seen: Date.now(), digests });
        return stored;
      };
      const [stored] = await Promise.all([update(), transaction.done]);
      for (const digest of digests)
        if (!stored.includes(digest) && this.#store.has(digest))
          await database.put("files", await this.#store.get(digest).arrayBuffer(), digest);
    });
  }

  /** It is opened for each use, because browsers may close it while a tab is in the background. */
  async #withDatabase(use: (database: IDBPDatabase<Schema>) => Promise<void>): Promise<void> {
    const opening = openDB<Schema>("brenier", 1, {
      upgrade(created) {
        created.createObjectStore("files");
        created.createObjectStore("claims", { keyPath: "tab" });
      },
    });
    const database = await Promise.race([opening, after(PATIENCE_MS)]);
    if (!database) throw new Error("The browser's database does not answer.");
    try {
      await use(database);
    } finally {
      database.close();
    }
  }
}
