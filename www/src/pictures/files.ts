/** From the user's files to a source in the solver's worker. */

import { transfer } from "comlink";

import { isKind, SolverError } from "../protocol/errors";
import type { FileContent, Kept, PictureKey, Point } from "../protocol/types";
import type { Solver } from "../solver/client";
import { decode, isOrdinary, isPhotoLargerThan, type Pixels, SIDES } from "./decode";
import type { Decoders } from "./decoders";
import type { Origin } from "./recipe";

/** For all slices together. */
const MAX_PIXELS = 25e6;

function named(file: File, error: unknown): unknown {
  if (isKind(error, "abandoned", "died") || !(error instanceof Error)) return error;
  return new SolverError("picture", `“${file.name}”: ${isKind(error, "picture") ? error.detail : error.message}`);
}

/**
 * Has the worker keep one picture or volume, or several slices. If that fails, it keeps what it had.
 * Of a photo that is larger than `side` it keeps a working copy.
 */
export async function sendFiles(
  solver: Solver,
  key: PictureKey,
  files: File[],
  { reading, side = SIDES.copy }: Pick<Origin, "reading" | "side">,
): Promise<Kept> {
  const options = { ...reading, most_pixels: MAX_PIXELS };
  let decoders: Decoders | undefined;
  let fullSize: Point | undefined;
  const library = async (): Promise<Decoders> => (decoders ??= new (await import("./decoders")).Decoders());
  const decoded = async (file: File): Promise<FileContent> => {
    // WebKit reads no Blob in a worker of the one-file copy.
    const sent = await file.arrayBuffer();
    const { bytes, header, hasProfile } = await solver.ask(({ sources }) => sources.recognise(transfer(sent, [sent])));
    if (!header) return (await library()).decode(bytes, options);
    const maxPixels = MAX_PIXELS / files.length;
    const isCopied = files.length === 1 && !reading && isPhotoLargerThan(side, file, header);
    const byBrowser = async (appliesProfile: boolean): Promise<Pixels> => {
      const pixels = await decode(file, header, { maxPixels, appliesProfile, side: isCopied ? side : undefined });
      fullSize = pixels.fullSize;
      return pixels;
    };
    const byLibrary = async (): Promise<FileContent> => {
      const own = await library();
      return isCopied ? own.withProfile(bytes, byBrowser(false), options) : own.decode(bytes, options);
    };
    // Browsers differ over profiles. But they take larger photos than the decoders do, and need no download.
    return hasProfile && isOrdinary(header, maxPixels)
      ? byLibrary().catch(() => byBrowser(true))
      : byBrowser(hasProfile);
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
    .ask(({ sources }) => sources.keepRead(key, fullSize))
    .catch((error: unknown) => {
      throw files[0] ? named(files[0], error) : error;
    });
}
