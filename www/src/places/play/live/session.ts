/** One run of a camera or a video as the source, from its start to its end. It is no part of the work. */

import { checkReadBack } from "../../../pictures/readback";
import { isKind } from "../../../protocol/errors";
import type { Saved, Tools } from "../../../shell/place";
import { showNotice } from "../../../shell/status";
import { all, element, setText } from "../../../ui/dom";
import { capitalised } from "../../../ui/format";
import { clamp } from "../../../ui/numbers";
import { after, nextFrame } from "../../../ui/timing";
import { paneFigure } from "../picture-file";
import type { Problem, Settings } from "../problem";
import type { Live, Stage } from "../stage";
import { Arrivals, Camera, type Feed, VideoFile } from "./feed";
import { Follower } from "./follower";
import { Frames } from "./frames";

/** The longer side of a frame, as far as the pane has the pixels for it. */
const SIDES = { least: 320, most: 960 };
/** Figures that change faster cannot be read. */
const FIGURES_MS = 700;
/** The wait after a frame that could not be solved. */
const RETRY_MS = 200;

export class Session implements Live {
  readonly #tools: Tools<Settings>;
  readonly #stage: Stage;
  readonly #feed: Feed;
  readonly #frames: Frames;
  readonly #ending = new AbortController();
  #follower: Follower | undefined;
  #running: Promise<void> | undefined;
  /** Each is told once, when the frame under way or the next one is done with. */
  #waiting: (() => void)[] = [];
  /** While a clip is recorded, it gets each frame on show. */
  #onShown: (() => Promise<void>) | undefined;
  #counted = { since: performance.now(), frames: 0 };

  /** Of the camera, unless it has a file. */
  constructor(tools: Tools<Settings>, stage: Stage, file?: File) {
    this.#tools = tools;
    this.#stage = stage;
    this.#feed = file ? new VideoFile(file) : new Camera();
    this.#frames = new Frames(this.#feed.video);
  }

  get signal(): AbortSignal {
    return this.#ending.signal;
  }

  /** Resolves when there is a picture. If that fails it throws, and has ended. */
  async open(): Promise<void> {
    const { signal } = this.#ending;
    const follow = (): void => {
      this.#feed.release();
      if (!document.hidden) this.#feed.play().catch((error: unknown) => this.#fail(error));
    };
    document.addEventListener("visibilitychange", follow, { signal });
    addEventListener("pagehide", () => this.end(), { signal });
    try {
      checkReadBack();
      if (!document.hidden) await this.#feed.play();
    } catch (error) {
      this.end();
      throw error;
    }
  }

  /** Takes over the stage. */
  run(): void {
    document.body.dataset.streaming = "";
    setText("#live-name", `${this.#feed.name}, live`);
    this.#running = this.#loop().catch((error: unknown) => this.#fail(error));
    this.#stage.giveTo(this);
  }

  end(): void {
    if (this.signal.aborted) return;
    this.#ending.abort();
    this.#feed.release();
    if (!this.#running) return;
    delete document.body.dataset.streaming;
    setText("#live-name", "");
    this.#stage.takeBack(this.#running);
  }

  pose(problem: Problem): void {
    // The work's own source is no part of it.
    const keyOf = (own?: Problem): string => JSON.stringify([own?.transport, own?.pictures.target]);
    if (keyOf(problem) !== keyOf(this.#follower?.problem))
      this.#follower = new Follower(this.#tools, this.#stage.panes, problem);
  }

  async caughtUp(): Promise<void> {
    if (!this.signal.aborted) await new Promise<void>((resolve) => this.#waiting.push(resolve));
  }

  /** Ends it, and opens the picture of this moment as the user's own. */
  async takeStill(): Promise<void> {
    if (this.#feed.video.videoWidth === 0) return;
    const still = await this.#frames.still();
    if (this.signal.aborted) return;
    this.#tools.open([still], "sample");
    this.end();
  }

  /** The next few seconds, or those until it ends. */
  async clip(): Promise<Saved> {
    if (typeof VideoEncoder === "undefined")
      throw new Error("This browser makes videos only on secure pages, or not at all. Take a still instead.");
    const clip = new (await import("./clip")).Clip();
    const buttons = all("#record", HTMLButtonElement);
    const show = (words: string, disabled: boolean): void =>
      buttons.forEach((button) => Object.assign(button, { textContent: words, disabled }));
    show("Recording", true);
    try {
      this.#onShown = async () => {
        if (!(await clip.add(() => paneFigure(this.#stage.panes)))) this.#onShown = undefined;
      };
      // Frames that cannot be solved must not keep it waiting for ever.
      const last = performance.now() + 10_000;
      while ((this.#onShown as unknown) && !this.signal.aborted && performance.now() < last) await this.caughtUp();
      this.#onShown = undefined;
      show("Saving", true);
      const content = await clip.encoded();
      return [content, `brenier-live.${content.type.includes("mp4") ? "mp4" : "webm"}`];
    } finally {
      show("Record", false);
    }
  }

  async #loop(): Promise<void> {
    const arrivals = new Arrivals(this.#feed.video);
    try {
      while (!this.signal.aborted) {
        const hasPicture = await arrivals.next();
        const fault = this.#feed.fault();
        if (fault) throw new Error(fault);
        const waiting = this.#waiting.splice(0);
        try {
          if (hasPicture && this.#follower && !this.#ending.signal.aborted) await this.#show(this.#follower);
        } finally {
          for (const tell of waiting) tell();
        }
      }
    } finally {
      for (const tell of this.#waiting.splice(0)) tell();
    }
  }

  async #show(follower: Follower): Promise<void> {
    const stage = this.#stage;
    const pane = element("#result-pane", HTMLElement);
    const side = clamp(stage.panes.size, SIDES.least, SIDES.most);
    try {
      const { shown, report } = await follower.show(this.#frames.take(side));
      [stage.shown, stage.summary, stage.report, window.brenier.report] = [shown, report, report, report];
      pane.classList.remove("unsolved");
    } catch (error) {
      // A hand over the lens leaves no mass, and the next frame may well have some.
      if (isKind(error, "setting", "picture", "breakdown", "too-large")) this.#tellRefusal(capitalised(error.message));
      else if (!isKind(error, "cancelled", "abandoned")) throw error;
      await after(RETRY_MS);
      return;
    }
    await this.#onShown?.();
    this.#count(follower.problem);
    // Frames that the screen has no time to show are not worth a map.
    await Promise.race([nextFrame(), after(RETRY_MS)]);
  }

  #tellRefusal(words: string): void {
    element("#result-pane", HTMLElement).classList.add("unsolved");
    for (const listener of this.#stage.listeners) listener.live?.("live, but this frame is not solved", [words]);
  }

  #count({ transport }: Problem): void {
    const { report, listeners } = this.#stage;
    const elapsed = performance.now() - this.#counted.since;
    this.#counted.frames += 1;
    if (elapsed < FIGURES_MS || !report) return;
    const rate = Math.max(1, Math.round((1000 * this.#counted.frames) / elapsed));
    const words = transport.mode === "free" ? "one optimal map for all frames" : `${rate} new maps a second`;
    this.#counted = { since: performance.now(), frames: 0 };
    for (const listener of listeners) {
      listener.report?.(report);
      listener.live?.(report.converged ? `live, ${words}` : "live, did not converge", []);
    }
  }

  #fail(error: unknown): void {
    if (this.signal.aborted) return;
    this.end();
    showNotice(error);
  }
}
