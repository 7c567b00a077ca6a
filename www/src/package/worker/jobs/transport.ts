import type { Job, Onto, Points, Probe, Settings, Source, View } from "../../../protocol/types";
import { withFreed } from "../../../worker/library";
import type { Grid, Pixels } from "../../data";
import type { TransportMap } from "../../results";
import { type Given, gridOfNpy, withSource } from "../arrays";
import { type Bench, bytesOfCells, type Done, keeping } from "../kept";
import { checkNumbers, keysOf, split } from "../settings";

export interface Queries {
  probe: (points: Points) => Probe;
  preimages: (points: Points) => Points;
  table: (isInverse: boolean) => Grid;
  potential: () => Grid;
  density: (time: number) => Grid;
  draw: (view: View) => Pixels;
}

export function transport(
  { library, goesOn }: Bench,
  source: Given,
  onto: Given | Onto | undefined,
  options: Settings,
): Done<Pick<TransportMap, "report">, Queries> {
  const { defaults } = library.constants();
  const [settings] = split(options, keysOf(defaults.settings));
  const jobFrom = (own: Source): Job =>
    typeof onto === "object"
      ? withSource(library, onto, (target) => library.Job.ontoPicture(own, target, settings))
      : new library.Job(own, onto ?? (own.shape()[2] === 1 ? "disc" : "ball"), settings);
  const warp = withFreed(withSource(library, source, jobFrom), (job) => job.solve(goesOn));
  const queries = {
    probe: (points: Points) => warp.probe(points),
    preimages: (points: Points) => warp.preimages(points),
    table: (isInverse: boolean) => gridOfNpy(warp.table("npy", isInverse)),
    potential: () => gridOfNpy(warp.potentialNpy()),
    density(time: number) {
      checkNumbers({ time });
      return gridOfNpy(warp.densityNpy(time));
    },
    draw(view: View): Pixels {
      const data = warp.draw(...split(view, keysOf(defaults.view)));
      const side = view.size ?? defaults.view.size;
      return { data, width: side, height: side };
    },
  };
  return keeping(warp, typeof onto === "object" ? [source, onto] : [source], () => {
    const report = warp.report();
    return { result: { report }, queries, bytes: bytesOfCells(report.cells) };
  });
}
