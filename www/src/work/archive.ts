/** The `.brenier` file: a zip of `work.json` and the user's files. It loads when it is first needed. */

import { BlobReader, BlobWriter, type FileEntry, ZipReader, ZipWriter } from "@zip.js/zip.js/lib/zip-core-custom.js";

import { digestOf, type FileStore } from "../pictures/file-store";
import { readRecord, recordOf, UnreadableWork } from "./record";
import { filesIn, type Places, type Work } from "./work";

/** Unpacked, in bytes. docs/limits.md states them. */
export const LIMITS = { all: 500e6, record: 20e6 };

const RECORD = "work.json";
const OPTIONS = { useWebWorkers: false };

function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / 1e6)} MB`;
}

/** `undefined` if a work of these sizes is within the limits. */
function excess(record: number, all: number): string | undefined {
  if (all > LIMITS.all) return `it unpacks to ${megabytes(all)}, past the limit of ${megabytes(LIMITS.all)}`;
  if (record <= LIMITS.record) return undefined;
  return `its settings and strokes unpack to ${megabytes(record)}, past the limit of ${megabytes(LIMITS.record)}`;
}

/** It refuses what could not be opened again. */
export async function packed(work: Work, store: FileStore): Promise<Blob> {
  const record = new Blob([recordOf(work)]);
  const files = [...filesIn([work]).values()];
  const fault = excess(
    record.size,
    files.reduce((bytes, { digest }) => bytes + store.get(digest).size, record.size),
  );
  if (fault) throw new Error(`Your work cannot be saved as one file: ${fault}.`);
  const zip = new ZipWriter(new BlobWriter("application/octet-stream"), OPTIONS);
  await zip.add(RECORD, new BlobReader(record));
  for (const { digest, name } of files) {
    // The name is for people who unpack it, and must be one that every system allows.
    const safeName = name.replace(/[^\p{L}\p{N}._ -]/gu, "_").slice(-100);
    // Most pictures are compressed already.
    await zip.add(`files/${digest}-${safeName}`.replace(/[. ]+$/, ""), new BlobReader(store.get(digest)), { level: 0 });
  }
  return zip.close();
}

/** Stops as soon as an entry gives more than it has claimed. */
async function contentOf(entry: FileEntry): Promise<Blob> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let bytes = 0;
  const write = (chunk: Uint8Array<ArrayBuffer>): void => {
    bytes += chunk.length;
    if (bytes > entry.uncompressedSize) throw new Error("The entry is larger than it claims.");
    chunks.push(chunk);
  };
  await entry.getData(new WritableStream({ write }), { checkCrc32: true });
  return new Blob(chunks);
}

async function unpack(archive: Blob, places: Places): Promise<{ work: Work; contents: Map<string, Blob> }> {
  const entries = (await new ZipReader(new BlobReader(archive), OPTIONS).getEntries()).filter((own) => !own.directory);
  const record = entries.find(({ filename }) => filename === RECORD);
  if (!record) throw new UnreadableWork(`it has no ${RECORD}, so it is no work of Brenier's`);
  const fault = excess(
    record.uncompressedSize,
    entries.reduce((bytes, entry) => bytes + entry.uncompressedSize, 0),
  );
  if (fault) throw new UnreadableWork(fault);
  const work = readRecord(places, await (await contentOf(record)).text());
  const contents = new Map<string, Blob>();
  for (const { digest, name } of filesIn([work]).values()) {
    const entry = entries.find(({ filename }) => filename.startsWith(`files/${digest}`));
    const content = entry && (await contentOf(entry));
    if (!content || (await digestOf(await content.arrayBuffer())) !== digest)
      throw new UnreadableWork(`it is damaged: the picture “${name}” ${content ? "has been changed" : "is missing"}`);
    contents.set(digest, content);
  }
  return { work, contents };
}

/** Adds the work's files to the store, but only if all of it can be read. */
export async function unpacked(archive: File, places: Places, store: FileStore): Promise<Work> {
  const { work, contents } = await unpack(archive, places).catch((error: unknown) => {
    const cause = error instanceof UnreadableWork ? error.message : "it is damaged or cut short";
    throw new Error(`“${archive.name}” was not opened: ${cause}. Your work here is as it was.`, { cause: error });
  });
  for (const [digest, content] of contents) store.put(digest, content);
  return work;
}
