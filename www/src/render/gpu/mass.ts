/** The mass itself, as brightness or ink. The constants are those of src/render/software/mass.rs. */

import { drawSheets } from "./haze";
import { type Drawing, ofTable } from "./materials";
import type { Table } from "./mesh-tables";
import { drawFlat } from "./sides";

const MOST_CELLS = { flat: 512, solid: 192 };
const GLARE = 0.03;
/** At the end of the motion, as a share of the frame. */
const BLUR = 1.6 / 512;
const SCARS = { cells: 64, blur: 0.025, gain: 4 };
const BINS = 4096;
const LARGEST_HALF_FLOAT = 65_504;
/** Mass may be anywhere in a solid. */
const EVERYWHERE = {
  shape: [64, 64, 64] as [number, number, number],
  brick: 2,
  bricks: new Uint8Array(32 ** 3).fill(1),
};

/** By a Gaussian, whose deviation is a share of the square's side. */
function blurred(values: Float32Array, side: number, deviation: number): Float32Array {
  const reach = Math.ceil(2.5 * deviation * side);
  const weights = Float32Array.from({ length: 2 * reach + 1 }, (_, index) =>
    Math.exp(-(((index - reach) / Math.max(0.2, deviation * side)) ** 2) / 2),
  );
  // Each pass runs along the rows, and turns them into columns.
  const pass = (given: Float32Array): Float32Array => {
    const result = new Float32Array(given.length);
    for (let row = 0; row < side; row++) {
      for (let column = 0; column < side; column++) {
        let sum = 0;
        let total = 0;
        for (let other = Math.max(0, column - reach); other <= Math.min(side - 1, column + reach); other++) {
          const weight = weights[other - column + reach] ?? 0;
          sum += weight * (given[row * side + other] ?? 0);
          total += weight;
        }
        result[column * side + row] = sum / total;
      }
    }
    return result;
  };
  return reach === 0 ? values : pass(pass(values));
}

/** The means of one of a layer's four channels, on a square with no more cells. */
function channelOf(cells: Float32Array, channel: number, side: number): Float32Array {
  const own = Math.sqrt(cells.length / 4);
  const sums = new Float32Array(side ** 2);
  const counts = new Float32Array(side ** 2);
  for (let row = 0; row < own; row++) {
    for (let column = 0; column < own; column++) {
      const bin = Math.floor((row * side) / own) * side + Math.floor((column * side) / own);
      sums[bin] = (sums[bin] ?? 0) + Math.min(cells[4 * (row * own + column) + channel] ?? 0, LARGEST_HALF_FLOAT);
      counts[bin] = (counts[bin] ?? 0) + 1;
    }
  }
  return sums.map((sum, bin) => sum / (counts[bin] ?? 1));
}

/**
 * Where a hole closes, the cells on its rim are drawn out into needles, whose mass would show as a star. For each
 * place this has the mass evened out, and the share of that to show. `undefined` if there are no needles.
 */
function scarsOf(cells: Float32Array): Table | undefined {
  const side = Math.min(SCARS.cells, Math.sqrt(cells.length / 4));
  const needles = blurred(channelOf(cells, 1, side), side, SCARS.blur);
  if (!needles.some(Boolean)) return undefined;
  const numbers = new Float32Array(4 * side ** 2);
  blurred(channelOf(cells, 0, side), side, SCARS.blur).forEach((even, cell) =>
    numbers.set([even, Math.min(1, (SCARS.gain * (needles[cell] ?? 0)) / Math.max(even, 1e-9))], 4 * cell),
  );
  return { shape: [side, side], numbers };
}

/** Brighter cells hold the glare's share of the mass. */
function whiteOf(masses: Float32Array): number {
  const greatest = masses.reduce((most, mass) => Math.max(most, mass), 1e-9);
  const bins = new Float64Array(BINS + 1);
  for (const mass of masses) {
    const bin = Math.min(BINS, Math.ceil((BINS * mass) / greatest));
    bins[bin] = (bins[bin] ?? 0) + mass;
  }
  let left = GLARE * bins.reduce((sum, mass) => sum + mass);
  return (
    (greatest *
      Math.max(
        1,
        bins.findLastIndex((mass) => (left -= mass) < 0),
      )) /
    BINS
  );
}

export function drawMass(drawing: Drawing, size: number): void {
  const { gpu, scene, camera, tables, quality } = drawing;
  const { gl } = gpu;
  const side = Math.min(size, quality.haze, MOST_CELLS[camera.isSolid ? "solid" : "flat"]);
  const densities = gpu.texture("densities", [scene.mesh], () => ({
    ...ofTable(tables.densities(), gl.R16F),
    // Each cell's mass is spread evenly over the cell's image.
    minMag: camera.isSolid ? gl.LINEAR : gl.NEAREST,
  }));
  const style = { defines: { MASS: true }, uniforms: { densities, pixels: side ** 2 }, blend: "add" } as const;
  const cells = new Float32Array(4 * side ** 2);
  const layer = gpu.layer(side, () => {
    if (camera.isSolid) drawSheets(drawing, EVERYWHERE, side, style);
    // The picture is in how the cells shrink, so a draft needs them all.
    else drawFlat({ ...drawing, quality: { ...quality, cells: Infinity } }, style);
    gl.readPixels(0, 0, side, side, gl.RGBA, gl.FLOAT, cells);
  });
  const blur = camera.time * BLUR;
  const scars = !camera.isSolid && scene.mesh.only_closes ? scarsOf(cells) : undefined;
  gpu.cover(
    layer,
    { ...style.defines, SCARS: scars !== undefined },
    {
      scars: scars && gpu.texture("scars", [scars], () => ofTable(scars)),
      white: whiteOf(blurred(channelOf(cells, 0, side), side, blur)),
      blur,
      isDarkHeavy: scene.heavy === "dark",
    },
  );
}
