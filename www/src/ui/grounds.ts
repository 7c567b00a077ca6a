/** What lies behind a picture in its frame. src/picture/ground.rs chooses in the same way. */

import type { Point } from "../protocol/types";

/** The tones of a frame's usual ground in each theme, of 255. */
const USUAL = { light: 236, dark: 36 };
/** Tried in turn where a picture cannot be seen on that. */
const STAND_INS = [
  { colour: "#262931", tone: 41 },
  { colour: "#ffffff", tone: 255 },
  { colour: "#80838a", tone: 131 },
];
/** Tones that differ by less run into each other. */
const NEAR = 48;
/** So much of an outline may be lost in its ground. */
const TOLERATED_LOSS = 0.25;

/** Of the pixels that show and lie beside one that does not. With a box's half-sides, that box's own edge is left out. */
export function outlineTones({ width, height, data }: ImageData, [right, up]: Point = [1, 1]): number[] {
  const tones = [];
  const inset = (half: number, side: number): number => Math.ceil((side * (1 - half)) / 2) + Number(half < 1);
  const shows = (pixel: number): boolean => (data[4 * pixel + 3] ?? 0) >= 128;
  for (let row = inset(up, height); row < height - inset(up, height) - 1; row++) {
    for (let column = inset(right, width); column < width - inset(right, width) - 1; column++) {
      const own = row * width + column;
      for (const other of [own + 1, own + width]) {
        if (shows(own) === shows(other)) continue;
        const [red = 0, green = 0, blue = 0] = data.subarray(4 * (shows(own) ? own : other));
        tones.push(0.2126 * red + 0.7152 * green + 0.0722 * blue);
      }
    }
  }
  return tones;
}

/** `undefined` if the usual ground will do. */
function standInFor(tones: number[], usual: number): string | undefined {
  const lost = (ground: number): number =>
    Math.max(TOLERATED_LOSS * tones.length, tones.filter((tone) => Math.abs(tone - ground) < NEAR).length);
  const grounds = [{ colour: undefined, tone: usual }, ...STAND_INS];
  return grounds.reduce((best, next) => (lost(next.tone) < lost(best.tone) ? next : best)).colour;
}

/** Gives a frame, in each theme, a ground on which an outline with these tones can be seen. */
export function suitGround(frame: HTMLElement, tones: number[]): void {
  const standIns = Object.entries(USUAL).map(([theme, usual]) => {
    const colour = standInFor(tones, usual);
    frame.style.setProperty(`--on-${theme}`, colour ?? null);
    return colour;
  });
  frame.classList.toggle("needs-ground", standIns.some(Boolean));
}

/** A frame's ground as it is on screen, and whether its picture could be lost on another. */
export function groundOf(frame: HTMLElement): { ground: string; needsGround: boolean } {
  const ground = getComputedStyle(frame).getPropertyValue("--ground").trim();
  return { ground, needsGround: frame.classList.contains("needs-ground") };
}
