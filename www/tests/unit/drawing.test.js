/** The rules by which drawing suits the machine. */

import { afterEach, expect, test, vi } from "vitest";

import { breaksOf } from "../../src/render/gpu/haze";
import { putCell } from "../../src/render/gpu/sides";
import { Pace } from "../../src/render/pace";
import { timeDrawing } from "../../src/render/refresh";

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

test("the sheets of a full volume of 128³ are drawn in parts that a phone's driver takes", () => {
  const [corners, sheets] = [113, 223];
  const firsts = Array.from({ length: sheets * (corners - 1) ** 2 }, (_, cell) => {
    const line = Math.floor(cell / (corners - 1));
    return (cell % (corners - 1)) + corners * (line + Math.floor(line / (corners - 1)));
  });
  const indices = new Uint32Array(6 * firsts.length);
  firsts.forEach((first, cell) => putCell(indices, 6 * cell, first, corners));
  const ends = [0, ...breaksOf(indices), indices.length];
  expect(ends.length).toBeLessThan(20);
  for (const [part, start] of ends.slice(0, -1).entries()) {
    const own = indices.subarray(start, ends[part + 1]);
    expect(start % 6).toBe(0);
    expect(128 * (own.reduce((a, b) => Math.max(a, b)) - own[0])).toBeLessThan(45e6);
  }
  expect(breaksOf(indices.subarray(0, 600))).toEqual([]);
});

test("on a screen that is held at 30 Hz, detail returns once drawing keeps up with it", async () => {
  let now = 0;
  let drawingTakes = 0;
  vi.spyOn(performance, "now").mockImplementation(() => now);
  const waiting = [];
  const frame = () => {
    now += Math.max(drawingTakes, 1000 / 30);
    drawingTakes = 0;
    for (const callback of waiting.splice(0)) callback();
  };
  vi.stubGlobal("requestAnimationFrame", (callback) => (waiting.push(callback) === 1 ? setTimeout(frame) : undefined));
  const pace = new Pace(false);
  const draw = async (milliseconds) => {
    drawingTakes = milliseconds;
    pace.record(pace.quality, await timeDrawing());
  };
  const rest = () => new Promise((resolve) => setTimeout(resolve, 100));
  await draw(400);
  expect(pace.quality).not.toBe(pace.atRest);
  await rest();
  for (let frame = 0; frame < 45; frame++) await draw(5);
  await rest();
  expect(pace.quality).toBe(pace.atRest);
});
