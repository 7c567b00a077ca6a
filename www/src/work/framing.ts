/** Cropping and turning a slot's picture. */

import type { Framed } from "../pictures/recipe";
import { type Line, segmentsOf, withSegment } from "../pictures/strokes";
import type { Point } from "../protocol/types";
import type { Setup } from "./setup";
import { pictureOf, WHOLE, withPicture } from "./slots";

/** Clockwise, or for a negative number the other way. */
function turned([x, y]: Point, quarters: number): Point {
  return quarters % 4 === 0 ? [x, y] : turned([y, -x], (quarters + 3) % 4);
}

/** The same for a crop, whose rows run from the top down. */
export function turnedCrop(crop: Framed["crop"], quarters: number): Framed["crop"] {
  const [left, top, right, bottom] = crop;
  return quarters % 4 === 0 ? crop : turnedCrop([1 - bottom, left, 1 - top, right], (quarters + 3) % 4);
}

/** The middle of a crop and half its longer side, in a whole picture with these half-sides. */
function windowOf({ crop: [left, top, right, bottom] }: Framed, [wide, high]: Point): { middle: Point; half: number } {
  return {
    middle: [(left + right - 1) * wide, (1 - top - bottom) * high],
    half: Math.max((right - left) * wide, (bottom - top) * high),
  };
}

/** Paint stays on the parts of the picture that it was put on. `halfSides` are those of the whole picture. */
export function framed(setup: Setup, slot: string, framing: Framed, halfSides: Point): Setup {
  const { framing: before = WHOLE, paint = [] } = pictureOf(setup, slot);
  const old = windowOf(before, halfSides);
  const next = windowOf(framing, halfSides);
  const moved = (point: Point): Point => {
    const upright = turned(point, -before.quarter_turns);
    const along = (axis: 0 | 1): number =>
      (old.middle[axis] + old.half * upright[axis] - next.middle[axis]) / next.half;
    return turned([along(0), along(1)], framing.quarter_turns);
  };
  const lines = segmentsOf(paint).reduce<readonly Line[]>(
    (own, { from, to, radius, erases }) =>
      withSegment(own, { from: moved(from), to: moved(to), radius: (radius * old.half) / next.half, erases }),
    [],
  );
  return withPicture(setup, slot, { framing, paint: lines });
}
