/** From the user's files to a source in the solver's worker. */

import { transfer } from "comlink";

import { isKind, SolverError } from "../protocol/errors";
import type { Kept, PictureKey, Reading, FileContent } from "../protocol/types";
import type { Solver } from "../solver/client";
import { decode } from "./decode";
import type { Decoders } from "./decoders";

/** For all slices together. */
const MAX_PIXELS = 25e6;
const MAX_FILE_BYTES = 300e6;

function named(file: File, error: unknown): unknown {
  if (isKind(error, "abandoned", "died") || !(error instanceof Error)) return error;
  return new SolverError("picture", `“${file.name}”: ${isKind(error, "picture") ? error.detail : error.message}`);
}

/** Has the worker keep one picture or volume, or several slices. If that fails, it keeps what it had. */
export async function sendFiles(solver: Solver, key: PictureKey, files: File[], reading: Reading): Promise<Kept> {
  const options = { ...reading, most_pixels: MAX_PIXELS };
  let decoders: Decoders | undefined;
  const decoded = async (file: File): Promise<FileContent> => {
    if (file.size > MAX_FILE_BYTES) throw new Error(`it is past the limit of ${MAX_FILE_BYTES / 1e6} MB`);
    // WebKit reads no Blob in a worker of the one-file copy.
    const bytes = await file.arrayBuffer();
    const header = await solver.ask(({ transport }) => transport.headerForBrowser(transfer(bytes, [bytes])));
    if (header) return decode(file, header, MAX_PIXELS / files.length);
    decoders ??= new (await import("./decoders")).Decoders();
    return decoders.decode(await file.arrayBuffer(), options);
  };
  try {
    await solver.ask(({ transport }) => transport.startReading(options));
    for (const file of files) {
      try {
        const content = await decoded(file);
        const { buffer } = "image" in content ? content.image.data : content.bytes;
        await solver.ask(({ transport }) => transport.read(file.name, transfer(content, [buffer])));
      } catch (error) {
        throw named(file, error);
      }
    }
  } finally {
    decoders?.end();
  }
  return solver
    .ask(({ transport }) => transport.keepRead(key))
    .catch((error: unknown) => {
      throw files[0] ? named(files[0], error) : error;
    });
}
