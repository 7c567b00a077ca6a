/** Frames to a video, by the browser's WebCodecs and Mediabunny. It loads when it is first needed. */

import {
  BufferTarget,
  CanvasSource,
  getFirstEncodableVideoCodec,
  Mp4OutputFormat,
  Output,
  Quality,
  WebMOutputFormat,
} from "mediabunny";

import { contextOf, make } from "../ui/dom";

export const FRAMES_A_SECOND = 30;
/** Enough for fine lines in motion. */
const BITS_A_PIXEL = 0.3;

export interface Video {
  /** Lays a picture in the middle, and shows it for so many frames. */
  add: (picture: HTMLCanvasElement, frames: number) => Promise<void>;
  finish: () => Promise<Blob>;
  cancel: () => Promise<void>;
}

/** An MP4 with H.264, which slides and messengers play, or a WebM where the browser cannot make that. */
export async function startVideo(sides: [number, number], ground: string): Promise<Video> {
  // H.264 takes only even sides.
  const [width = 0, height = 0] = sides.map((side) => 2 * Math.ceil(side / 2));
  const quality = new Quality({ bitrate: Math.round(BITS_A_PIXEL * width * height * FRAMES_A_SECOND) });
  const codec = await getFirstEncodableVideoCodec(["avc", "vp9", "vp8"], { width, height, quality });
  if (!codec) throw new Error(`This browser cannot make a video of ${width}×${height} pixels. Save a GIF instead.`);
  const format = codec === "avc" ? new Mp4OutputFormat({ fastStart: "in-memory" }) : new WebMOutputFormat();
  const output = new Output({ format, target: new BufferTarget() });
  const context = contextOf(make("canvas", { width, height }));
  const source = new CanvasSource(context.canvas, { codec, quality });
  output.addVideoTrack(source, { frameRate: FRAMES_A_SECOND });
  await output.start();
  let added = 0;
  return {
    async add(picture, frames) {
      context.fillStyle = ground;
      context.fillRect(0, 0, width, height);
      context.drawImage(picture, (width - picture.width) >> 1, (height - picture.height) >> 1);
      // Some players take a frame that lasts longer than the others amiss.
      for (const end = added + frames; added < end; added++)
        await source.add(added / FRAMES_A_SECOND, 1 / FRAMES_A_SECOND);
    },
    async finish() {
      await output.finalize();
      return new Blob([output.target.buffer ?? ""], { type: format.mimeType });
    },
    cancel: () => output.cancel(),
  };
}
