/** Moving pictures from the camera or from a video file. They go into canvases of this page, and nowhere else. */

import { make } from "../../../ui/dom";
import { after } from "../../../ui/timing";

/** A stalled feed gives its last picture again after so long, so that the controls still act. */
const STALL_MS = 250;
/** A file whose first picture takes longer will not give one. */
const OPENING_MS = 15_000;
const INSTEAD = "You can drop a video or a picture instead.";

const REFUSED =
  "The camera was refused. Allow it for this page in the browser's settings, and in a course page have the frame allow it too.";
const MISSING = `No camera was found. ${INSTEAD}`;
const TAKEN = "The camera could not be started. Another program may be using it.";
const CAMERA_FAULTS: Partial<Record<string, string>> = {
  NotAllowedError: REFUSED,
  SecurityError: REFUSED,
  NotFoundError: MISSING,
  OverconstrainedError: MISSING,
  NotSupportedError: `This browser gives pages no camera. ${INSTEAD}`,
};

export interface Feed {
  /** What to call it on screen. */
  readonly name: string;
  readonly video: HTMLVideoElement;
  /** Starts it, or starts it again. It throws a message for the user. */
  play(): Promise<void>;
  /** Lets go of the camera, also of one that is still being asked for. */
  release(): void;
  /** Why it has stopped by itself, if it has. */
  fault(): string | undefined;
}

const newVideo = (): HTMLVideoElement => make("video", { muted: true, playsInline: true, loop: true });

export class Camera implements Feed {
  readonly name = "camera";
  readonly video = newVideo();
  #stream: MediaStream | undefined;
  #releases = 0;

  async play(): Promise<void> {
    const devices = navigator.mediaDevices as MediaDevices | undefined;
    if (!isSecureContext)
      throw new Error(`Browsers give the camera only to secure pages, on https or localhost. ${INSTEAD}`);
    if (!devices) throw new Error(CAMERA_FAULTS.NotSupportedError);
    const releases = this.#releases;
    const stream = await devices.getUserMedia({ video: { width: 1280, height: 720 } }).catch((error: unknown) => {
      throw new Error(CAMERA_FAULTS[(error as Error).name] ?? TAKEN, { cause: error });
    });
    if (releases !== this.#releases) {
      for (const track of stream.getTracks()) track.stop();
      return;
    }
    this.video.srcObject = this.#stream = stream;
    await this.video.play().catch((error: unknown) => {
      if (this.#stream === stream) throw new Error(TAKEN, { cause: error });
    });
  }

  release(): void {
    this.#releases += 1;
    for (const track of this.#stream?.getTracks() ?? []) track.stop();
    this.#stream = undefined;
    this.video.srcObject = null;
  }

  fault(): string | undefined {
    return this.#stream?.active === false ? "The camera has stopped. It may have been unplugged." : undefined;
  }
}

/** It plays without sound, again and again. */
export class VideoFile implements Feed {
  readonly name: string;
  readonly video = newVideo();
  readonly #file: File;
  #resumesAt = 0;

  constructor(file: File) {
    this.name = file.name;
    this.#file = file;
  }

  async play(): Promise<void> {
    const { video } = this;
    const address = (video.src = URL.createObjectURL(this.#file));
    video.currentTime = this.#resumesAt;
    const fault = await Promise.race([
      video.play().then(
        () => (video.videoWidth > 0 ? undefined : this.#undecodable()),
        (error: unknown) =>
          (error as Error).name === "NotAllowedError"
            ? `“${this.name}”: this browser does not let the page play videos. Allow autoplay, or turn off power saving.`
            : this.#undecodable(),
      ),
      after(OPENING_MS).then(() => this.#undecodable()),
    ]);
    if (fault && video.src === address) throw new Error(fault);
  }

  release(): void {
    const { video } = this;
    if (!video.src) return;
    this.#resumesAt = video.currentTime;
    URL.revokeObjectURL(video.src);
    video.removeAttribute("src");
    video.load();
  }

  fault(): string | undefined {
    return this.video.error ? this.#undecodable() : undefined;
  }

  #undecodable(): string {
    return `“${this.name}”: this browser cannot decode the video. It is damaged, has no pictures, or is of a kind that the browser lacks. Most play MP4 with H.264, and WebM.`;
  }
}

/** Counts a video's pictures, so that none is taken twice and none is waited for that has come already. */
export class Arrivals {
  readonly #video: HTMLVideoElement;
  #hasNew = true;
  #wake: (() => void) | undefined;

  constructor(video: HTMLVideoElement) {
    this.#video = video;
    const note = (): void => {
      this.#hasNew = true;
      this.#wake?.();
      video.requestVideoFrameCallback(note);
    };
    if (this.#tells) video.requestVideoFrameCallback(note);
  }

  /** Whether the video has a picture to give. */
  async next(): Promise<boolean> {
    if (!this.#hasNew)
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
        setTimeout(resolve, this.#tells ? STALL_MS : 1000 / 30);
      });
    this.#hasNew = false;
    return this.#video.readyState >= HTMLMediaElement.HAVE_CURRENT_DATA && this.#video.videoWidth > 0;
  }

  /** Firefox has it only since 2024. */
  get #tells(): boolean {
    return "requestVideoFrameCallback" in this.#video;
  }
}
