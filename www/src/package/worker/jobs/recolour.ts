import type { RecolourReport } from "../../../protocol/types";
import type { Pixels } from "../../data";
import { type Given, pixelsOf, withSource } from "../arrays";
import { type Bench, type Done, keeping } from "../kept";
import { checkNumbers, split } from "../settings";

export function recolour(
  { library, goesOn }: Bench,
  picture: Given,
  like: Given,
  options: object,
): Done<{ report: RecolourReport; image: Pixels }, { draw: (view: { time?: number }) => Pixels }> {
  split(options);
  const solved = withSource(library, picture, (own) =>
    withSource(library, like, (other) => own.recolour(other, goesOn)),
  );
  const draw = (view: { time?: number }): Pixels => {
    const [{ time = 1 }] = split(view, ["time"]);
    checkNumbers({ time });
    return pixelsOf(solved.draw(time));
  };
  return keeping(solved, [picture, like], () => ({
    result: { report: solved.report(), image: draw({}) },
    queries: { draw },
    bytes: 0,
  }));
}
