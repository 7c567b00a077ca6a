import type { FileName } from "./recipe";

const MAX_FILE_BYTES = 300e6;

/** SHA-256, in hexadecimal. */
export async function digestOf(bytes: ArrayBuffer): Promise<string> {
  // Browsers give no `subtle` to a page on plain http.
  const subtle = crypto.subtle as SubtleCrypto | undefined;
  const digest = subtle
    ? new Uint8Array(await subtle.digest("SHA-256", bytes))
    : (await import("@noble/hashes/sha2.js")).sha256(new Uint8Array(bytes));
  return [...digest].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Holds each of the user's files once, under the digest of its bytes. */
export class FileStore {
  readonly #blobs = new Map<string, Blob>();

  /** It takes a copy, because the file on the disk may change or go. */
  async add(file: File): Promise<FileName> {
    if (file.size > MAX_FILE_BYTES)
      throw new Error(`“${file.name}”: it is past the limit of ${MAX_FILE_BYTES / 1e6} MB`);
    const bytes = await file.arrayBuffer().catch(() => {
      throw new Error(`“${file.name}”: it could not be read. If it is a folder, drop the files in it`);
    });
    const digest = await digestOf(bytes);
    this.put(digest, new Blob([bytes]));
    return { digest, name: file.name };
  }

  put(digest: string, content: Blob): void {
    if (!this.has(digest)) this.#blobs.set(digest, content);
  }

  has(digest: string): boolean {
    return this.#blobs.has(digest);
  }

  get(digest: string): Blob {
    const content = this.#blobs.get(digest);
    if (!content) throw new Error("One of your files is no longer here. Open it again.");
    return content;
  }

  keepOnly(digests: Set<string>): void {
    for (const digest of this.#blobs.keys()) if (!digests.has(digest)) this.#blobs.delete(digest);
  }
}
