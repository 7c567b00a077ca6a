/** The mass itself, as brightness or ink. The constants are those of src/render/software/mass.rs. */

import { drawSheets } from "./haze";
import { type Drawing, ofTable } from "./materials";
import { drawFlat } from "./sides";

const MOST_CELLS = { flat: 512, solid: 192 };
const GLARE = 0.03;
/** At the end of the motion, as a share of the frame. */
const BLUR = 1.6 / 512;
const BINS = 4096;
/** Mass may be anywhere in a solid. */
const EVERYWHERE = {
  shape: [64, 64, 64] as [number, number, number],
  brick: 2,
  bricks: new Uint8Array(32 ** 3).fill(1),
};

/** From every fourth number. Brighter cells hold the glare's share of the mass. */
function whiteOf(cells: Float32Array): number {
  const masses = Float32Array.from({ length: cells.length / 4 }, (_, cell) => cells[4 * cell] ?? 0);
  // A pile that overflows a half float is past any white.
  const greatest = masses.reduce((most, mass) => (mass > most && mass < Infinity ? mass : most), 1e-9);
  const bins = new Float64Array(BINS + 1);
  for (const mass of masses) {
    const bin = Math.min(BINS, Math.ceil((BINS * mass) / greatest));
    bins[bin] = (bins[bin] ?? 0) + Math.min(mass, greatest);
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
  gpu.cover(layer, style.defines, {
    white: whiteOf(cells),
    blur: camera.time * BLUR,
    isDarkHeavy: scene.heavy === "dark",
  });
}
