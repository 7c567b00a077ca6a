import type { Points, Probe } from "../../../protocol/types";
import { withFreed } from "../../../worker/library";
import type { Grid } from "../../data";
import type { DirichletSolution } from "../../results";
import type { DirichletOptions, SliceView } from "../../settings";
import { inRows } from "../arrays";
import { type Bench, BYTES, type Done, keeping } from "../kept";
import { checkCounts, checkNumbers, keysOf, refusal, sizeOf, split } from "../settings";

const MOST_SLICE_SIZE = 2048;
/** As the command's. */
const GRIDS = [2, 2001] as const;

export interface Queries {
  probe: (points: Points) => Probe;
  vtu: () => Uint8Array;
  slice: (view: SliceView) => Grid;
}

export function dirichlet(
  { library, goesOn }: Bench,
  domain: string | Uint8Array,
  options: DirichletOptions,
): Done<Pick<DirichletSolution, "report">, Queries> {
  const { defaults, paper_grid } = library.constants();
  const [{ h, grid = paper_grid }, problem] = split(options, ["h", "grid"], keysOf(defaults.problem));
  checkNumbers({ h });
  checkCounts({ grid }, ...GRIDS);
  if (typeof domain !== "string" && h !== undefined)
    throw refusal("h", "a mesh from a file keeps its own size; adapt refines it");
  const mesh = typeof domain === "string" ? library.Mesh.named(domain, h) : library.Mesh.fromGmsh(domain);
  const answer = withFreed(mesh, () => mesh.solve(problem, goesOn));
  const queries = {
    probe: (points: Points) => answer.probe(points),
    vtu: () => answer.vtu(),
    slice(view: SliceView) {
      const [size = 256, height = 0.5] = [sizeOf(view, "height"), view.height];
      checkCounts({ size }, 1, MOST_SLICE_SIZE);
      if (!(height >= 0 && height <= 1)) throw refusal("height", "it is from 0 to 1");
      return inRows(answer.slice(height, size).values, size);
    },
  };
  return keeping(answer, [], () => {
    const report = answer.report(grid);
    return { result: { report }, queries, bytes: BYTES.unknown * report.unknowns };
  });
}
