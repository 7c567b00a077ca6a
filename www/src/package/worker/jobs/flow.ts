import type { Pixels } from "../../data";
import type { FlowEnd } from "../../results";
import type { FlowOptions, Sized } from "../../settings";
import { type Given, gridOfNpy, pixelsOf, withSource } from "../arrays";
import { type Bench, bytesOfCells, type Done, keeping } from "../kept";
import { keysOf, sizeOf, split, WEIGHING } from "../settings";

export function flow(
  { library, goesOn, tellStep }: Bench,
  picture: Given,
  options: FlowOptions,
): Done<Omit<FlowEnd, "draw">, { draw: (view: Sized) => Pixels }> {
  const { defaults } = library.constants();
  const [settings, room, weighing] = split(options, keysOf(defaults.flow), keysOf(defaults.room), WEIGHING);
  const running = withSource(library, picture, (source) => source.flow(settings, weighing));
  const queries = { draw: (view: Sized) => pixelsOf(running.draw(sizeOf(view))) };
  return keeping(running, [picture], () => {
    if (Object.keys(room).length > 0) running.furnish(room);
    const { steps } = running;
    for (let step = 0; step <= steps; step++) {
      if (step > 0) running.advance(goesOn);
      tellStep?.({ step, steps, masses: gridOfNpy(running.npy()) });
    }
    const report = running.report();
    return { result: { report, masses: gridOfNpy(running.npy()) }, queries, bytes: bytesOfCells(report.cells) };
  });
}
