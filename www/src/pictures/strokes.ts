/** What a brush or a pen has drawn, and its short form in links and files. */

import type { Point, Stroke } from "../protocol/types";

/** One unbroken move. It starts with a dot if its first two points are the same. */
export interface Line {
  readonly radius: number;
  readonly erases: boolean;
  readonly points: readonly Point[];
}

export interface Segment extends Stroke {
  erases: boolean;
}

/** Lengths are whole numbers of this part of the frame's half-side, so a link holds them exactly. */
const STEPS = 1000;
/** The library's bound on a stroke. */
const FARTHEST = 1e6;
/** The first half ends a number, and the second says that more digits follow. */
const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
const BASE = DIGITS.length / 2;

function rounded(length: number): number {
  // Adding 0 turns −0 into 0.
  return Math.round(length * STEPS) / STEPS + 0;
}

function isSame(first: Point | undefined, second: Point | undefined): boolean {
  return first?.[0] === second?.[0] && first?.[1] === second?.[1];
}

function isDrawable({ radius, points }: Line): boolean {
  return radius > 0 && points.length > 1 && [radius, ...points.flat()].every((own) => Math.abs(own) < FARTHEST);
}

/** Extends the last line if the segment goes on from its end, and otherwise starts another. */
export function withSegment(lines: readonly Line[], { from, to, radius, erases }: Segment): readonly Line[] {
  const start: Point = [rounded(from[0]), rounded(from[1])];
  const end: Point = [rounded(to[0]), rounded(to[1])];
  const added = { radius: radius > 0 ? Math.max(1 / STEPS, rounded(radius)) : 0, erases, points: [start, end] };
  if (!isDrawable(added)) throw new Error("A stroke's ends must be finite, and its radius positive.");
  const last = lines.at(-1);
  const goesOn = last?.radius === added.radius && last.erases === erases && isSame(last.points.at(-1), start);
  if (!goesOn || isSame(start, end)) return [...lines, added];
  return lines.with(-1, { ...last, points: [...last.points, end] });
}

export function segmentsOf(lines: readonly Line[]): Segment[] {
  return lines.flatMap(({ radius, erases, points }) =>
    points.slice(1).map((to, index) => ({ from: points[index] ?? to, to, radius, erases })),
  );
}

/** What is left to draw of `wanted` once `done` is drawn. `undefined` if something would have to be taken away. */
export function segmentsAfter(done: readonly Line[], wanted: readonly Line[]): Segment[] | undefined {
  if (done === wanted) return [];
  const drawn = segmentsOf(done);
  const all = segmentsOf(wanted);
  const isKept = ({ from, to, radius, erases }: Segment, index: number): boolean => {
    const own = all[index];
    return own?.radius === radius && own.erases === erases && isSame(own.from, from) && isSame(own.to, to);
  };
  return drawn.every(isKept) ? all.slice(drawn.length) : undefined;
}

function writeWhole(value: number): string {
  let text = "";
  let rest = value < 0 ? -2 * value - 1 : 2 * value;
  for (; rest >= BASE; rest = Math.floor(rest / BASE)) text += DIGITS.charAt(BASE + (rest % BASE));
  return text + DIGITS.charAt(rest);
}

function readWholes(text: string): number[] | undefined {
  const values: number[] = [];
  let value = 0;
  let scale = 1;
  for (const letter of text) {
    const digit = DIGITS.indexOf(letter);
    if (digit < 0) return undefined;
    value += scale * (digit % BASE);
    scale *= BASE;
    if (digit >= BASE) continue;
    values.push(value % 2 === 0 ? value / 2 : -(value + 1) / 2);
    value = 0;
    scale = 1;
  }
  return scale === 1 ? values : undefined;
}

/** docs/stability.md has the format. Its counts show when a messenger has cut a link short. */
export function writeLines(lines: readonly Line[]): string {
  if (lines.length === 0) return "";
  const inSteps = (length: number): number => Math.round(length * STEPS);
  const values = lines.flatMap(({ radius, erases, points }) => [
    inSteps(erases ? -radius : radius),
    points.length,
    ...points.flatMap((point, index) => point.map((own, axis) => inSteps(own - (points[index - 1]?.[axis] ?? 0)))),
  ]);
  return [lines.length, ...values].map(writeWhole).join("");
}

/** `undefined` if the text is damaged or cut short. */
export function readLines(text: string): Line[] | undefined {
  const values = readWholes(text);
  if (!values) return undefined;
  const lines: Line[] = [];
  let next = 1;
  while (next < values.length) {
    const [radius = 0, count = 0] = values.slice(next, (next += 2));
    if (!(count > 0 && next + 2 * count <= values.length)) return undefined;
    let x = 0;
    let y = 0;
    const points = Array.from({ length: count }, (): Point => {
      x += values[next++] ?? 0;
      y += values[next++] ?? 0;
      return [x / STEPS, y / STEPS];
    });
    lines.push({ radius: Math.abs(radius) / STEPS, erases: radius < 0, points });
  }
  return lines.length === (values[0] ?? 0) && lines.every(isDrawable) ? lines : undefined;
}
