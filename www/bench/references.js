/** The tests' pictures and their reference maps. */

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** Of a file in `references`, unless it names another folder. */
export const referencePath = (file) =>
  fileURLToPath(new URL(`../../tests/${file.includes("/") ? "" : "references/"}${file}`, import.meta.url));

export const referenceOf = (name) => JSON.parse(readFileSync(referencePath(`${name}.json`)));

/** How far each point of a probe is from the reference's. */
export const missesOf = ({ mapped }, probe) =>
  mapped.map((image, index) => Math.hypot(...image.map((along, axis) => along - probe.mapped[index][axis])));

export const rootMeanSquare = (numbers) => Math.hypot(...numbers) / Math.sqrt(numbers.length);
