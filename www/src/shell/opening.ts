/** What files do to the work: a saved work replaces it, and pictures go to the slots of a place. */

import type { FileStore } from "../pictures/file-store";
import type { Pictures } from "../pictures/pictures";
import { type FileName, nameOfFiles } from "../pictures/recipe";
import type { Reading } from "../protocol/types";
import { type OwnFile, prepared, type Setup, type Slot } from "../work/setup";
import { slotOf, waitingReading, withFile } from "../work/slots";
import { replacing, setupOf } from "../work/work";
import type { Desk } from "./desk";
import { type Place, placeOf, type View } from "./place";

export interface Opener {
  desk: Desk;
  files: FileStore;
  pictures: Pick<Pictures, "examine">;
  views: { current: Pick<View, "player"> | undefined };
}

/** Mail programs and browsers rename files, so the name of the zip's first entry counts too. */
async function isSavedWork(file: File): Promise<boolean> {
  if (/\.brenier(\.zip)?$/i.test(file.name)) return true;
  const start = new Uint8Array(
    await file
      .slice(0, 39)
      .arrayBuffer()
      .catch(() => new ArrayBuffer(0)),
  );
  return /^PK[^]{28}work\.json$/.test(String.fromCharCode(...start));
}

function isVideo({ type, name }: File): boolean {
  return type.startsWith("video/") || /\.(mp4|m4v|mov|webm|mkv|ogv|avi)$/i.test(name);
}

/** It is played, and does not become part of the work. */
function openVideo({ desk, views }: Opener, place: Place, video: File, others: number): void {
  const [main] = desk.places;
  const player = place === main ? views.current?.player : undefined;
  if (others > 0) throw new Error(`“${video.name}” is a video. Open it by itself, without other files.`);
  if (!player)
    throw new Error(`“${video.name}” is a video, and “${place.title}” takes none. Open it in “${main.title}”.`);
  void player.play(video);
}

/** The slot for files that are dropped on the part of the page with this name, or on none. */
export function landingOf(setup: Setup, aimedAt: string | undefined): Slot | undefined {
  return slotOf(setup, aimedAt) ?? slotOf(setup, setup.place.landing?.(setup.settings)) ?? setup.place.slots[0];
}

/** Several files are the slices of a volume, unless the place has a flat slot for each. */
function shared(setup: Setup, given: File[], aimedAt: string | undefined): [Slot, File[]][] {
  const { title, slots, whyNoPictures = "it needs none" } = placeOf(setup.place);
  const slot = landingOf(setup, aimedAt);
  if (!slot) throw new Error(`“${title}” takes no picture, because ${whyNoPictures}.`);
  if (slot.takesVolumes || given.length === 1) return [[slot, given]];
  if (given.length <= slots.length) return given.map((file, index) => [slots[index] ?? slot, [file]]);
  const most = slots.length === 1 ? "one picture" : `up to ${slots.length} pictures`;
  throw new Error(`“${title}” takes ${most} at a time, and these are ${given.length}.`);
}

async function openPictures(
  { desk, files, pictures, views }: Opener,
  place: Place,
  given: File[],
  aimedAt?: string,
): Promise<void> {
  const current = (): Setup => setupOf(desk.usersWork, place) ?? prepared(place);
  const opened: { slot: string; file: OwnFile; reading: Reading | undefined }[] = [];
  for (const [slot, own] of shared(current(), given, aimedAt)) {
    const names: FileName[] = [];
    for (const file of own) names.push(await files.add(file));
    const reading = waitingReading(current(), slot.name);
    const facts = await pictures.examine(slot.name, { files: names, ...(reading && { reading }) });
    if (facts.hasSlices && !slot.takesVolumes)
      throw new Error(
        `“${nameOfFiles(names)}” is a volume, and “${place.title}” takes only flat pictures. Open it in “${desk.places[0].title}”.`,
      );
    opened.push({ slot: slot.name, file: { files: names, ...facts }, reading });
  }
  const setup = opened.reduce((own, { slot, file, reading }) => withFile(own, slot, file, reading), current());
  desk.choose(replacing(desk.usersWork, setup));
  // Even the file that the work has already takes the place of a live source.
  if (opened.some(({ slot }) => slot === place.slots[0]?.name)) views.current?.player?.stop();
}

/** For the place that was on show when they were given. If it throws, the work is as it was. */
export async function open(opener: Opener, place: Place, given: File[], aimedAt?: string): Promise<void> {
  const { desk, files } = opener;
  const video = given.find(isVideo);
  if (video) {
    openVideo(opener, place, video, given.length - 1);
    return;
  }
  const areWorks = await Promise.all(given.map(isSavedWork));
  const archive = given[areWorks.indexOf(true)];
  if (!archive) return openPictures(opener, place, given, aimedAt);
  if (given.length > 1) throw new Error(`“${archive.name}” is a saved work. Open it by itself, without other files.`);
  const work = await (await import("../work/archive")).unpacked(archive, desk.places, files);
  desk.commit({ ...work, form: desk.work.form });
}
