import { withFreed } from "../../../worker/library";
import type { Pixels } from "../../data";
import type { Barycentre } from "../../results";
import type { BlendOptions, BlendView } from "../../settings";
import { type Given, gridOfNpy, pixelsOf, withSource } from "../arrays";
import { type Bench, bytesOfCells, type Done, keeping } from "../kept";
import { checkNumbers, refusal, sizeOf, split, WEIGHING } from "../settings";

export function blend(
  { library, goesOn }: Bench,
  inputs: Given[],
  options: BlendOptions,
): Done<Omit<Barycentre, "draw">, { draw: (view: BlendView) => Pixels }> {
  const [{ weights = inputs.map(() => 1), blur }, weighing] = split(options, ["weights", "blur"], WEIGHING);
  checkNumbers({ blur });
  if (!Array.isArray(weights)) throw refusal("weights", "it takes a list with one number for each input");
  const solved = withFreed(new library.BlendJob(), (job) => {
    for (const input of inputs) withSource(library, input, (source) => job.add(source));
    return job.solve(Float64Array.from(weights), weighing, goesOn);
  });
  const queries = {
    draw(view: BlendView) {
      const [size, show = "mass"] = [sizeOf(view, "show"), view.show as string | undefined];
      const own = size ? { size } : {};
      if (show === "mass") return pixelsOf(solved.draw(own));
      if (show === "picture") return pixelsOf(solved.drawColours(Float64Array.from(solved.report().weights), own));
      throw refusal("show", "it is mass or picture");
    },
  };
  return keeping(solved, inputs, () => {
    solved.setBlur(blur);
    const result = { report: solved.report(), masses: gridOfNpy(solved.npy()) };
    return { result, queries, bytes: inputs.length * bytesOfCells([256, 256]) };
  });
}
