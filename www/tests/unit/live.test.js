/** The rules that keep a live picture steady and quick. */

import { expect, test } from "vitest";

import { Grids } from "../../src/places/play/live/grids";
import { Steadying } from "../../src/places/play/live/steadying";
import { seededPicker } from "../seeded.js";

function steadied(steadying, levels) {
  const data = Uint8ClampedArray.from(levels);
  steadying.apply(data);
  return [...data];
}

test("noise hardly changes a steadied picture, and motion shows at once", () => {
  const [steadying, pick] = [new Steadying(), seededPicker()];
  const noisy = () => Array.from({ length: 1000 }, () => 100 + pick([-2, -1, -1, 0, 0, 0, 1, 1, 2]));
  const change = (a, b) => a.reduce((sum, level, index) => sum + Math.abs(level - b[index]), 0);
  const frames = Array.from({ length: 20 }, () => steadied(steadying, noisy()));
  expect(change(frames.at(-1), frames.at(-2))).toBeLessThan(change(noisy(), noisy()) / 10);
  expect(new Set(steadied(steadying, Array(1000).fill(140)))).toEqual(new Set([140]));
});

test("a steadied picture never lags by more than three levels, however slowly the light changes", () => {
  for (const rate of [0.1, 0.5, 1, 3, 5, 8]) {
    const steadying = new Steadying();
    const levels = Array.from({ length: Math.floor(250 / rate) }, (_, frame) => Math.round(rate * frame));
    const lags = levels.map((level) => level - steadied(steadying, [level])[0]);
    expect(Math.max(...lags)).toBeLessThanOrEqual(3);
  }
});

/** The cells of each of many frames, on a machine and with a picture of these kinds. */
function course(secondsAt96, errorAt96) {
  const grids = new Grids(false);
  return Array.from({ length: 200 }, () => {
    const { cells } = grids;
    grids.record({ seconds: secondsAt96(cells) * (cells / 96) ** 2, mass_error: errorAt96 * (96 / cells) ** 2 });
    return cells;
  }).filter((cells, frame, all) => cells !== all[frame - 1]);
}

test("the grid suits the machine, stays fine enough for the mass, and settles", () => {
  expect(course(() => 0.001, 0.001)).toEqual([96, 128, 192]);
  expect(course(() => 0.015, 0.001)).toEqual([96]);
  expect(course(() => 0.2, 0.001)).toEqual([96, 64]);
  expect(course(() => 0.2, 0.01)).toEqual([96]);
  expect(course(() => 0.2, 0.05)).toEqual([96, 128]);
  // The finer grid has folds to mend.
  expect(course((cells) => (cells > 96 ? 0.05 : 0.005), 0.001)).toEqual([96, 128, 96]);
});
