/** The worker's side of transport with points: plans, cells, the last stipple and the last recolouring. */

import type {
  Cells,
  PictureKey,
  Plan,
  Point,
  PointProblem,
  Progress,
  Recolouring,
  RecolourReport,
  Source,
  Stipple,
  StippleReport,
  Weighing,
} from "../protocol/types";
import { blob, type Cancellable, type Library, present } from "./library";

/** A solve gives `undefined` if it was cancelled. */
export class PointsWorker {
  readonly #library: Library;
  readonly #run: <T>(solve: (goesOn: (progress: Progress) => boolean) => T) => T | undefined;
  readonly #source: (key: PictureKey) => Source;
  #stipple: Stipple | undefined;
  #recolouring: Recolouring | undefined;

  constructor(library: Library, cancellable: Cancellable, source: (key: PictureKey) => Source) {
    this.#library = library;
    this.#run = (solve) => cancellable(() => undefined, solve);
    this.#source = source;
  }

  /** For small problems, which are not worth cancelling. */
  plan(problem: PointProblem): Plan {
    return this.#library.planPoints(problem);
  }

  cells(key: PictureKey, weighing: Weighing, sites: Point[], weights?: number[]): Cells {
    return this.#source(key).cells(weighing, sites, weights && Float64Array.from(weights));
  }

  stipple(key: PictureKey, weighing: Weighing, points: number): StippleReport | undefined {
    const stipple = this.#run((goesOn) => this.#source(key).stipple(points, weighing, goesOn));
    if (!stipple) return undefined;
    this.#stipple?.free();
    this.#stipple = stipple;
    return stipple.report();
  }

  stippleOutlines(): Point[][] {
    return present(this.#stipple).cells().outlines;
  }

  drawStipple(size?: number): ImageData {
    return present(this.#stipple).draw(size);
  }

  stippleSvg(title: string): Blob {
    return blob(present(this.#stipple).svg(title));
  }

  recolour(key: PictureKey, like: PictureKey): RecolourReport | undefined {
    const recolouring = this.#run((goesOn) => this.#source(key).recolour(this.#source(like), goesOn));
    if (!recolouring) return undefined;
    this.#recolouring?.free();
    this.#recolouring = recolouring;
    return recolouring.report();
  }

  drawRecoloured(time: number, most?: number): ImageData {
    return present(this.#recolouring).draw(time, most);
  }

  colourDifference(time: number): number {
    return present(this.#recolouring).difference(time);
  }
}
