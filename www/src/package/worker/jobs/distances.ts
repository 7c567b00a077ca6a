import type { DistanceSettings } from "../../../protocol/types";
import { withFreed } from "../../../worker/library";
import type { Distances } from "../../results";
import { type Given, gridOfRows, withSource } from "../arrays";
import type { Bench, Done } from "../kept";
import { split } from "../settings";

export function distances({ library, goesOn }: Bench, inputs: Given[], options: DistanceSettings): Done<Distances> {
  const report = withFreed(
    new library.DistanceJob(...split(options, ["fit", "tolerance", "heavy", "memory"])),
    (job) => {
      for (const input of inputs) withSource(library, input, (source) => job.add(input.name, source), true);
      return job.solve(goesOn);
    },
  );
  return { result: { report, matrix: gridOfRows(report.distances) } };
}
