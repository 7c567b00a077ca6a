/** The kinds of picture file, each made from a view's figure or from the moments of its motion. */

import { transfer } from "comlink";

import type { Solver } from "../solver/client";
import { contextOf, make } from "../ui/dom";
import { clamp, eased } from "../ui/numbers";
import { toPng } from "../ui/png";
import { asCanvas, asSvg, type Figure, sidesOf } from "./figure";

export interface Choices {
  /** The longer side in pixels. */
  size: number | undefined;
  /** `auto`, `screen`, `none` or a colour. */
  ground: string;
}

/** Gives the figure with about this longer side, or with its own. */
export type Draw = (size: number | undefined) => Promise<Figure>;

export interface Subject {
  draw: Draw;
  /** Shows these shares of the motion one after the other, and waits for `take` at each. */
  play: (shares: number[], take: (index: number) => Promise<void>) => Promise<void>;
  solver: Solver;
}

const GIF = { frames: 25, usual: 480, most: 1024 };
/** Its sizes are those of the shorter side, and its rests are in frames. */
const VIDEO = { frames: 60, least: 720, most: 2048, longest: 3840, rests: [15, 30] };
const STRIP = { moments: [0, 0.25, 0.5, 0.75, 1], usual: 600, most: 1700, gap: 0.04 };

/** The share of the motion in each of so many frames. */
function momentsOf(length: number): number[] {
  return Array.from({ length }, (_, frame) => Math.round(1000 * eased(frame / (length - 1))) / 1000);
}

/** Left to itself, a still picture has no ground unless it needs one. */
function groundFor({ ground, needsGround }: Figure, choice: string, isStill: boolean): string | undefined {
  if (choice === "auto") return isStill && !needsGround ? undefined : ground;
  return choice === "screen" ? ground : choice === "none" ? undefined : choice;
}

async function pictureOf(draw: Draw, { size, ground }: Choices, isStill: boolean): Promise<HTMLCanvasElement> {
  const figure = await draw(size);
  return asCanvas(figure, size, groundFor(figure, ground, isStill));
}

async function png({ draw }: Subject, choices: Choices): Promise<Blob> {
  return toPng(await pictureOf(draw, choices, true));
}

async function svg({ draw }: Subject, { size, ground }: Choices): Promise<Blob> {
  const figure = await draw(size);
  return asSvg(figure, size, groundFor(figure, ground, true));
}

async function strip({ draw, play }: Subject, { size = STRIP.usual, ground }: Choices): Promise<Blob> {
  const longer = Math.min(size, STRIP.most);
  const own = await draw(longer);
  const [width, height] = sidesOf(own, longer);
  const gap = Math.round(STRIP.gap * width);
  const context = contextOf(make("canvas", { width: STRIP.moments.length * (width + gap) - gap, height }));
  context.fillStyle = groundFor(own, ground, true) ?? "transparent";
  context.fillRect(0, 0, context.canvas.width, height);
  await play(STRIP.moments, async (index) => {
    const moment = await pictureOf(draw, { size: longer, ground: "none" }, true);
    context.drawImage(moment, index * (width + gap), 0, width, height);
  });
  return toPng(context.canvas);
}

async function gif({ draw, play, solver }: Subject, { size, ground }: Choices): Promise<Blob> {
  const own = await draw(GIF.usual);
  const isWide = own.width > 1.5 * own.height;
  const choices = { size: Math.min(size ?? (isWide ? GIF.most : GIF.usual), GIF.most), ground };
  const [width, height] = sidesOf(own, choices.size);
  await play(momentsOf(GIF.frames), async (index) => {
    const context = contextOf(make("canvas", { width, height }));
    context.drawImage(await pictureOf(draw, choices, false), 0, 0, width, height);
    const frame = context.getImageData(0, 0, width, height);
    await solver.ask(({ gif }) => gif.add(transfer(frame, [frame.data.buffer]), index));
  });
  return solver.ask(({ gif }) => gif.finish());
}

async function video({ draw, play }: Subject, { size = VIDEO.least, ground }: Choices): Promise<Blob> {
  if (typeof VideoEncoder === "undefined")
    throw new Error("This browser makes videos only on secure pages, or not at all. Save a GIF instead.");
  const own = await draw(VIDEO.least);
  const aspect = Math.max(own.width / own.height, own.height / own.width);
  const longer = Math.min(Math.round(aspect * clamp(size, VIDEO.least, VIDEO.most)), VIDEO.longest);
  const [width, height] = sidesOf(own, longer);
  const behind = groundFor(own, ground, false) ?? own.ground;
  const { startVideo } = await import("./video");
  const made = await startVideo([Math.max(width, VIDEO.least), Math.max(height, VIDEO.least)], behind);
  try {
    await play(momentsOf(VIDEO.frames), async (index) => {
      const frames = index === 0 ? VIDEO.rests[0] : index === VIDEO.frames - 1 ? VIDEO.rests[1] : undefined;
      await made.add(await asCanvas(await draw(longer), longer, undefined), frames ?? 1);
    });
  } catch (error) {
    await made.cancel();
    throw error;
  }
  return made.finish();
}

export const MAKERS = { png, svg, strip, gif, video };
