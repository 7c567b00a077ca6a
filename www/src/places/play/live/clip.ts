/** A few seconds of the live result, as a video. */

import { asCanvas, type Figure } from "../../../export/figure";
import { FRAMES_A_SECOND, startVideo } from "../../../export/video";

const CLIP_SECONDS = 4;
const SIDE = 720;
/** A frame takes 2 MB until it is encoded. */
const LEAST_GAP_MS = 1000 / 20 - 10;

/** Keeps the frames as they are shown, and encodes them afterwards, so that the encoder does not slow them down. */
export class Clip {
  readonly #frames: { at: number; picture: HTMLCanvasElement }[] = [];
  #ground = "";

  /** Whether it wants more. */
  async add(figureNow: () => Figure): Promise<boolean> {
    const at = performance.now();
    if (at - (this.#frames.at(-1)?.at ?? -Infinity) >= LEAST_GAP_MS) {
      const figure = figureNow();
      this.#ground = figure.ground;
      this.#frames.push({ at, picture: await asCanvas(figure, SIDE, undefined) });
    }
    return this.#secondsAt(at) < CLIP_SECONDS;
  }

  /** Each frame lasts as long as it did on screen. */
  async encoded(): Promise<Blob> {
    if (this.#frames.length === 0) throw new Error("There is no video to save, because no frame was solved.");
    const video = await startVideo([SIDE, SIDE], this.#ground);
    const ends = this.#frames.slice(1).map(({ at }) => Math.round(FRAMES_A_SECOND * this.#secondsAt(at)));
    try {
      for (const [index, { picture }] of this.#frames.entries()) {
        const start = ends[index - 1] ?? 0;
        await video.add(picture, (ends[index] ?? start + 1) - start);
        // Safari frees a canvas late, and has little memory for them.
        picture.width = 0;
      }
    } catch (error) {
      await video.cancel();
      throw error;
    }
    return video.finish();
  }

  #secondsAt(at: number): number {
    return (at - (this.#frames[0]?.at ?? at)) / 1000;
  }
}
