import type { Photo } from "./examples";
import chelsea from "./samples/chelsea.jpg";
import coffee from "./samples/coffee.jpg";
import rocket from "./samples/rocket.jpg";

const ADDRESSES = { chelsea, coffee, rocket };
const downloads = new Map<Photo, Promise<File>>();

async function download(name: Photo): Promise<File> {
  const response = await fetch(ADDRESSES[name]).catch(() => undefined);
  if (response?.ok) return new File([await response.blob()], name);
  downloads.delete(name);
  throw new Error(`The example “${name}” could not be downloaded.`);
}

/** An example photo, which is downloaded once. */
export function photoFile(name: Photo): Promise<File> {
  const file = downloads.get(name) ?? download(name);
  downloads.set(name, file);
  return file;
}
