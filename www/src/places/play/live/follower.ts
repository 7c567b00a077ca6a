/** Solves and draws the frames of a moving picture for one problem, each from the last. */

import { transfer } from "comlink";

import { LIVE_KEYS } from "../../../protocol/live";
import type { LiveFrame, Report } from "../../../protocol/types";
import type { Tools } from "../../../shell/place";
import type { Panes } from "../panes";
import type { Problem, Settings } from "../problem";
import { Shown } from "../shown";
import { Grids } from "./grids";

export interface Followed {
  shown: Shown;
  report: Report;
}

export class Follower {
  readonly problem: Problem;
  readonly #tools: Tools<Settings>;
  readonly #panes: Panes;
  readonly #grids: Grids;
  #last: (Followed & { losses: number; sides: string }) | undefined;

  constructor(tools: Tools<Settings>, panes: Panes, problem: Problem) {
    this.#tools = tools;
    this.#panes = panes;
    this.problem = problem;
    this.#grids = new Grids(problem.isSolid);
  }

  async show(frame: LiveFrame): Promise<Followed> {
    const { solver, pictures } = this.#tools;
    const { transport: settings, isSolid, pictures: recipes } = this.problem;
    const sides = [frame.colours.width, frame.colours.height].join();
    const last = this.#last?.losses === solver.losses && this.#last.sides === sides ? this.#last : undefined;
    const isFree = settings.mode === "free";
    // There the map depends on the box alone.
    if (isFree && last && this.#panes.recolour(frame.colours)) {
      await this.#panes.draw(last.shown);
      return last;
    }
    const target = recipes.target && (await pictures.provide({ target: recipes.target })).target;
    const problem = {
      ...settings,
      sample: LIVE_KEYS.mass,
      target: target?.key ?? "",
      cells: isFree ? settings.cells : Math.min(settings.cells ?? Infinity, this.#grids.cells),
      // The two solvers' maps differ a little, and a spline that fails its trial has wasted its time.
      solver: last?.report.solver === "sinkhorn" ? "sinkhorn" : settings.solver,
    } as const;
    const { width, height } = frame.mass;
    const shown = new Shown(solver, {
      problem,
      isSolid,
      isDraft: true,
      colours: LIVE_KEYS.colours,
      series: this,
      shape: [frame.colours.width, frame.colours.height, 1],
      targetShape: target?.shape ?? [1, 1, 1],
      halfSides: [width / Math.max(width, height), height / Math.max(width, height)],
      targetSides: target?.halfSides ?? [1, 1],
      photos: ["sample"],
    });
    const { losses } = solver;
    const sent = transfer(frame, [frame.colours.data.buffer, frame.mass.data.buffer]);
    const solving = solver.ask(({ transport }) => transport.follow(sent, problem, isSolid));
    // The worker answers in order, so the pictures are asked for at once. All must have come before the next frame.
    const [solved, drawn] = await Promise.allSettled([solving, this.#panes.draw(shown)]);
    if (solved.status === "rejected") throw solved.reason;
    if (drawn.status === "rejected") throw drawn.reason;
    this.#grids.record(solved.value);
    this.#last = { shown, report: solved.value, losses, sides };
    return this.#last;
  }
}
