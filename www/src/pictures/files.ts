/** From the user's files to a source in the solver's worker. */

import { transfer } from "comlink";

import { isKind, SolverError } from "../protocol/errors";
import type { FileContent, Kept, PictureKey, Reading } from "../protocol/types";
import type { Solver } from "../solver/client";
import { decode, isOrdinary } from "./decode";
import type { Decoders } from "./decoders";

/** For all slices together. */
const MAX_PIXELS = 25e6;

function named(file: File, error: unknown): unknown {
  if (isKind(error, "abandoned", "died") || !(error instanceof Error)) return error;
  return new SolverError("picture", `“${file.name}”: ${isKind(error, "picture") ? error.detail : error.message}`);
}

/** Has the worker keep one picture or volume, or several slices. If that fails, it keeps what it had. */
export async function sendFiles(solver: Solver, key: PictureKey, files: File[], reading?: Reading): Promise<Kept> {
  const options = { ...reading, most_pixels: MAX_PIXELS };
  let decoders: Decoders | undefined;
  const byLibrary = async (bytes: ArrayBuffer): Promise<FileContent> => {
    decoders ??= new (await import("./decoders")).Decoders();
    return decoders.decode(bytes, options);
  };
  const decoded = async (file: File): Promise<FileContent> => {
    // WebKit reads no Blob in a worker of the one-file copy.
    const sent = await file.arrayBuffer();
    const { bytes, header, hasProfile } = await solver.ask(({ sources }) => sources.recognise(transfer(sent, [sent])));
    if (!header) return byLibrary(bytes);
    const maxPixels = MAX_PIXELS / files.length;
    const byBrowser = (): Promise<FileContent> => decode(file, header, maxPixels, hasProfile);
    // Browsers differ over profiles. But they take larger photos than the decoders do, and need no download.
    return hasProfile && isOrdinary(header, maxPixels) ? byLibrary(bytes).catch(byBrowser) : byBrowser();
  };
  try {
    await solver.ask(({ sources }) => sources.startReading(options));
    for (const file of files) {
      try {
        const content = await decoded(file);
        const { buffer } = "image" in content ? content.image.data : content.bytes;
        await solver.ask(({ sources }) => sources.read(file.name, transfer(content, [buffer])));
      } catch (error) {
        throw named(file, error);
      }
    }
  } finally {
    decoders?.end();
  }
  return solver
    .ask(({ sources }) => sources.keepRead(key))
    .catch((error: unknown) => {
      throw files[0] ? named(files[0], error) : error;
    });
}
