/** The worker's side of carrying a picture: it keeps the last map, and answers for it. */

import { transfer } from "comlink";

import { LIVE_KEYS } from "../protocol/live";
import type {
  Drawn,
  Job,
  LiveFrame,
  Order,
  PictureKey,
  Points,
  Probe,
  Report,
  Rival,
  RivalWarp,
  SceneMesh,
  SolverMesh,
  Subject,
  Summary,
  TransportProblem,
  View,
  Warp,
} from "../protocol/types";
import { blob, present, release, withFreed } from "./library";
import { ProgressBatches } from "./progress";
import { drawInSoftware, type Origin, render } from "./rendering";
import type { Workshop } from "./workshop";

export class TransportWorker {
  readonly #shop: Workshop;
  /** A live frame's map has no `readings`, so that only the next frame starts from it. */
  #solved: { warp: Warp; origin: Origin; readings: number | undefined } | undefined;
  /** The rival that was last asked for, whose scene then serves every frame. */
  #rival: { name: string; warp: RivalWarp } | undefined;

  constructor(shop: Workshop) {
    this.#shop = shop;
  }

  /** `undefined` if the solve was cancelled. `observe` gets the residuals so far, and coarse results as ordered. */
  solve(
    problem: TransportProblem,
    isSolid: boolean,
    order: Order,
    observe: (residuals: number[], preview: Drawn | undefined) => void,
  ): { summary: Summary; residuals: number[] } | undefined {
    const { sources, cancellable } = this.#shop;
    const job = this.#job(problem);
    const origin = sources.origin(problem.sample, isSolid, problem.heavy);
    const batches = new ProgressBatches((residuals, coarse) =>
      observe(residuals, coarse && withFreed(coarse.scene(), (scene) => render(scene, origin, order))),
    );
    try {
      const warp = withFreed(job, () => {
        // A new file's map is found afresh, so that it does not depend on the file before.
        if (this.#solved?.readings === sources.readings) job.startFrom(this.#solved.warp);
        return cancellable((goesOn) => job.solve(goesOn, batches.addCoarse), batches.addStep);
      });
      if (!warp) return undefined;
      this.#keep(warp, origin, sources.readings);
      return { summary: warp.summary(), residuals: batches.residuals };
    } finally {
      batches.dropCoarse();
      release(observe);
    }
  }

  /** Solves for the next frame of a moving picture, from the last map, and measures that. */
  follow({ colours, mass }: LiveFrame, problem: TransportProblem, isSolid: boolean): Report {
    const { sources } = this.#shop;
    sources.keep(LIVE_KEYS.colours, colours);
    sources.keep(LIVE_KEYS.mass, mass);
    const warp = withFreed(this.#job(problem), (job) => {
      if (this.#solved) job.startFrom(this.#solved.warp);
      return withFreed(job.solve(), (own) => own.colouredBy(sources.source(LIVE_KEYS.colours)));
    });
    this.#keep(warp, sources.origin(LIVE_KEYS.colours, isSolid, problem.heavy));
    return warp.quickReport();
  }

  report(): Report {
    return this.#warp().report();
  }

  /** In software, and perhaps with the pixels of another picture. */
  draw(view: View, rival?: Rival, colours?: PictureKey): ImageData {
    const draw = (map: Warp | RivalWarp): ImageData => withFreed(map.scene(), (scene) => drawInSoftware(scene, view));
    if (!colours) return draw(this.#map(rival));
    return withFreed(this.#warp().colouredBy(this.#shop.sources.source(colours)), (warp) =>
      rival ? withFreed(warp.rival(rival), draw) : draw(warp),
    );
  }

  render(subject: Subject, order: Order): Drawn {
    if (!("picture" in subject))
      return withFreed(this.#map(subject.rival).scene(), (scene) => render(scene, present(this.#solved).origin, order));
    const { sources } = this.#shop;
    const origin = sources.origin(subject.picture, subject.isSolid, subject.weighing?.heavy);
    return sources.withScene(subject, (scene) => render(scene, origin, order));
  }

  sceneMesh(rival?: Rival): SceneMesh {
    const mesh = withFreed(this.#map(rival).scene(), (scene) => scene.mesh());
    return transfer(mesh, [mesh.before.buffer, mesh.after.buffer, mesh.potential.buffer, mesh.masses.buffer]);
  }

  /** The columns, rows and in 3D slices of the table's points. */
  tableShape(isInverse: boolean): number[] {
    return [...this.#warp().tableShape(isInverse)];
  }

  table(format: string, isInverse: boolean, rival?: Rival): Blob {
    return blob(this.#map(rival).table(format, isInverse));
  }

  rivalCost(rival: Rival): number {
    return withFreed(this.#warp().rival(rival), (warp) => warp.cost());
  }

  solverMesh(): SolverMesh | null {
    return this.#warp().skeleton();
  }

  solverEdges(): Float64Array {
    return this.#warp().solverEdges();
  }

  probe(points: Points): Probe {
    return this.#warp().probe(points);
  }

  #job({ sample, target, onto, ...settings }: TransportProblem): Job {
    const { library, sources } = this.#shop;
    return onto === "picture"
      ? library.Job.ontoPicture(sources.source(sample), sources.source(target), settings)
      : new library.Job(sources.source(sample), onto, settings);
  }

  #keep(warp: Warp, origin: Origin, readings?: number): void {
    this.#solved?.warp.free();
    this.#rival?.warp.free();
    this.#solved = { warp, origin, readings };
    this.#rival = undefined;
  }

  #map(rival: Rival | undefined): Warp | RivalWarp {
    if (!rival) return this.#warp();
    const name = JSON.stringify(rival);
    if (this.#rival?.name !== name) {
      const warp = this.#warp().rival(rival);
      this.#rival?.warp.free();
      this.#rival = { name, warp };
    }
    return this.#rival.warp;
  }

  #warp(): Warp {
    return present(this.#solved).warp;
  }
}
