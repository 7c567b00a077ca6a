import type { Plot, Weighing } from "../../../protocol/types";
import type { Pixels } from "../../data";
import type { Stippling } from "../../results";
import type { Sized } from "../../settings";
import { type Given, gridOfRows, pixelsOf, withSource } from "../arrays";
import { type Bench, BYTES, type Done, keeping } from "../kept";
import { checkCounts, sizeOf, split, WEIGHING } from "../settings";

export interface Queries {
  draw: (view: Sized) => Pixels;
  svg: (plot: Plot) => string;
}

export function stipple(
  { library, goesOn }: Bench,
  picture: Given,
  points: number,
  options: Weighing,
): Done<Pick<Stippling, "report" | "sites">, Queries> {
  checkCounts({ points: Number.isInteger(points) ? points : NaN });
  const dots = withSource(library, picture, (source) => source.stipple(points, ...split(options, WEIGHING), goesOn));
  const queries = {
    draw: (view: Sized) => pixelsOf(dots.draw(sizeOf(view))),
    svg: (plot: Plot) =>
      new TextDecoder().decode(dots.plot("Stipple", ...split(plot, ["size", "width", "pen", "cells"]))),
  };
  return keeping(dots, [picture], () => {
    const report = dots.report();
    return { result: { report, sites: gridOfRows(report.sites) }, queries, bytes: BYTES.unknown * points };
  });
}
