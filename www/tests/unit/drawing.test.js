/** The rules by which drawing suits the machine. */

import { afterEach, expect, test, vi } from "vitest";

import { breaksOf } from "../../src/render/gpu/haze";
import { putCell } from "../../src/render/gpu/sides";
import { trianglesOf } from "../../src/render/gpu/triangles";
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

test("a level of detail that was too slow is tried ever more seldom", () => {
  const pace = new Pace(false);
  const slowOnes = [];
  for (let frame = 0; frame < 1200; frame++) {
    if (pace.quality === pace.atRest) slowOnes.push(frame);
    pace.record(pace.quality, pace.quality === pace.atRest ? 3 : 1);
  }
  expect(slowOnes.length).toBeGreaterThan(3);
  expect(slowOnes.length).toBeLessThanOrEqual(15);
});

test("a flat mesh's triangles fill it without cracks, are few, and keep every node near its place", () => {
  const axis = (count) => Array.from({ length: count }, (_, node) => -Math.cos((Math.PI * node) / (count - 1)));
  const [xs, ys] = [axis(131), axis(94)];
  // It bends gently, and tears along a slanted line.
  const moveOf = (x, y) => [0.1 * Math.sin(2 * y) + 0.2 * Math.sign(x + 0.3 * y - 0.1), 0.1 * x * y, 0, 0];
  const moves = Float32Array.from(ys.flatMap((y) => xs.flatMap((x) => moveOf(x, y))));
  const miss = 2e-3;
  const indices = trianglesOf({ axes: [xs, ys], moves }, miss, false).occupied;
  expect(indices.length / 3).toBeLessThan((2 * 130 * 93) / 5);

  const [columnOf, rowOf] = [(node) => node % xs.length, (node) => Math.floor(node / xs.length)];
  const pointOf = (node) => [xs[columnOf(node)], ys[rowOf(node)]];
  const areaOf = ([ax, ay], [bx, by], [cx, cy]) => ((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) / 2;
  const edges = new Set();
  let [area, least, worst] = [0, Infinity, 0];
  for (let first = 0; first < indices.length; first += 3) {
    const nodes = [...indices.subarray(first, first + 3)];
    const corners = nodes.map(pointOf);
    area += areaOf(...corners);
    least = Math.min(least, areaOf(...corners));
    nodes.forEach((node, own) => edges.add(`${node} ${nodes[(own + 1) % 3]}`));
    for (let row = Math.min(...nodes.map(rowOf)); row <= Math.max(...nodes.map(rowOf)); row++) {
      for (let column = Math.min(...nodes.map(columnOf)); column <= Math.max(...nodes.map(columnOf)); column++) {
        const point = [xs[column], ys[row]];
        const shares = corners.map((_, own) => areaOf(...corners.with(own, point)) / areaOf(...corners));
        const drawn = (along) => shares.reduce((sum, share, own) => sum + share * moves[4 * nodes[own] + along], 0);
        const off = Math.hypot(...[0, 1].map((along) => drawn(along) - moveOf(...point)[along]));
        if (shares.every((share) => share > -1e-9)) worst = Math.max(worst, off);
      }
    }
  }
  expect(area).toBeCloseTo(4, 9);
  expect(least).toBeGreaterThan(0);
  expect(worst).toBeLessThan(2 * miss);
  const isOnSide = (ends) =>
    [0, 1].some((along) => Math.abs(pointOf(ends[0])[along] + pointOf(ends[1])[along]) > 2 - 1e-12);
  const lonely = [...edges].map((edge) => edge.split(" ")).filter(([from, to]) => !edges.has(`${to} ${from}`));
  expect(lonely.filter((ends) => !isOnSide(ends))).toEqual([]);
});

test("where a shader looks up nodes, no triangle spans cells of unlike widths", () => {
  const mesh = {
    axes: [
      [-1, -0.2, -0.1, 0, 0.1],
      [-1, 0, 1],
    ],
    moves: new Float32Array(4 * 15),
  };
  expect(trianglesOf(mesh, 0.01, false).occupied.length).toBe(6);
  const columns = [...trianglesOf(mesh, 0.01, true).occupied].map((node) => node % 5);
  expect(new Set(columns)).toEqual(new Set([0, 1, 2, 4]));
});

test("the triangles that a shape's soft edge cannot reach are kept apart from the others", () => {
  const axis = Array.from({ length: 33 }, (_, node) => node / 16 - 1);
  // It bends so much that each cell is a block. Only the cell from (0, −0.5) has mass.
  const moves = Float32Array.from(axis.flatMap((y) => axis.flatMap((x) => [x * x, y * y, 0, 0])));
  const masses = new Float32Array(32 * 32).with(8 * 32 + 16, 1);
  const { occupied, empty } = trianglesOf({ axes: [axis, axis], moves, masses, softness: 0.1 }, 1e-6, false);
  expect((occupied.length + empty.length) / 3).toBe(2 * 32 * 32);
  const along = (pick) => [...new Set([...occupied].map(pick))].sort((a, b) => a - b);
  expect(along((node) => node % 33)).toEqual([14, 15, 16, 17, 18, 19]);
  expect(along((node) => Math.floor(node / 33))).toEqual([6, 7, 8, 9, 10, 11]);
});
