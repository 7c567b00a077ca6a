import { withFreed } from "../../../worker/library";
import type { Pixels } from "../../data";
import type { LensDesign, Solid } from "../../results";
import type { LensOptions, WallView } from "../../settings";
import { type Given, inRows, pixelsOf, withSource } from "../arrays";
import { type Bench, bytesOfCells, type Done, keeping } from "../kept";
import { keysOf, sizeOf, split, WEIGHING } from "../settings";

export interface Queries {
  draw: (view: WallView) => Pixels;
  solid: () => Solid;
  file: (kind: "stl" | "obj") => Uint8Array;
}

export function lens(
  { library, goesOn }: Bench,
  picture: Given,
  options: LensOptions,
): Done<Pick<LensDesign, "report">, Queries> {
  const [settings, weighing] = split(options, keysOf(library.constants().defaults.lens), WEIGHING);
  const designed = withSource(library, picture, (source) => source.lens(settings, weighing, goesOn));
  const queries = {
    draw: (view: WallView) => pixelsOf(designed.draw(sizeOf(view, "blurred"), view.blurred)),
    solid: () =>
      withFreed(designed.solid(), (solid) => ({
        vertices: inRows(solid.vertices(), 3),
        facets: inRows(solid.facets(), 3),
      })),
    file: (kind: "stl" | "obj") => withFreed(designed.solid(), (solid) => solid[kind]()),
  };
  return keeping(designed, [picture], () => {
    const report = designed.report();
    return { result: { report }, queries, bytes: bytesOfCells([report.facets]) };
  });
}
