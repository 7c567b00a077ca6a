/** The worker's side of transport: it keeps the pictures, the last map and the last blend, and answers for them. */

import { transfer } from "comlink";

import type {
  Blend,
  BlendReport,
  Density,
  Drawn,
  Heavy,
  Order,
  FileHeader,
  PictureKey,
  Points,
  Probe,
  Report,
  Rival,
  RivalWarp,
  Scene,
  SceneMesh,
  SolverMesh,
  Source,
  Stroke,
  Subject,
  Summary,
  TransportProblem,
  View,
  Warp,
  Weighing,
} from "../protocol/types";
import { blob, type Cancellable, type Library, release, withFreed } from "./library";
import { ProgressBatches } from "./progress";
import { drawInSoftware, type Origin, render } from "./rendering";

function roleOf(key: PictureKey): string {
  return key.slice(0, key.indexOf(" "));
}

export class TransportWorker {
  readonly #library: Library;
  readonly #cancellable: Cancellable;
  readonly #sources = new Map<PictureKey, Source>();
  /** A name for what each source holds now, which no other worker gives. */
  readonly #names = new Map<PictureKey, string>();
  #warp: Warp | undefined;
  #carried: Origin | undefined;
  /** The rival that was last asked for, whose scene then serves every frame. */
  #rival: { name: string; warp: RivalWarp } | undefined;
  /** The last weighed picture of each role, for the same reason. */
  readonly #weighed = new Map<string, { name: string; scene: Scene }>();
  #blend: { weights: string; blend: Blend } | undefined;

  constructor(library: Library, cancellable: Cancellable) {
    this.#library = library;
    this.#cancellable = cancellable;
  }

  async readHeader(file: Blob): Promise<FileHeader> {
    return this.#library.readHeader(new Uint8Array(await file.arrayBuffer()));
  }

  /** Keeps pictures, a .npy file or a built-in volume as a source. Returns its columns, rows and slices. */
  async keep(key: PictureKey, content: ImageData[] | Blob | string): Promise<number[]> {
    const { Slices, Source } = this.#library;
    let source;
    if (typeof content === "string") source = Source.volume(content);
    else if (content instanceof Blob) source = Source.fromNpy(new Uint8Array(await content.arrayBuffer()));
    else {
      source = withFreed(new Slices(), (slices) => {
        for (const image of content) slices.addImage(image);
        return slices.finish();
      });
    }
    this.#forgetWeighed(key);
    this.#sources.get(key)?.free();
    this.#sources.set(key, source);
    this.#names.set(key, `${key} ${Math.random()}`);
    return [...source.shape()];
  }

  paint(key: PictureKey, strokes: (Stroke | "clear")[]): void {
    this.#forgetWeighed(key);
    for (const stroke of strokes) {
      if (stroke === "clear") this.#source(key).clearPaint();
      else this.#source(key).paint(stroke);
    }
  }

  /** `undefined` if the solve was cancelled. `observe` gets the residuals so far, and coarse results as ordered. */
  solve(
    problem: TransportProblem,
    isSolid: boolean,
    order: Order,
    observe: (residuals: number[], preview: Drawn | undefined) => void,
  ): { summary: Summary; residuals: number[] } | undefined {
    const { Job } = this.#library;
    const source = this.#source(`sample ${problem.sample}`);
    const job =
      problem.onto === "picture"
        ? Job.ontoPicture(source, this.#source(`target ${problem.target}`), problem)
        : new Job(source, problem.onto, problem);
    const origin = this.#origin(`sample ${problem.sample}`, isSolid, problem.heavy);
    const batches = new ProgressBatches((residuals, coarse) =>
      observe(residuals, coarse && withFreed(coarse.scene(), (scene) => render(scene, origin, order))),
    );
    try {
      if (this.#warp) job.startFrom(this.#warp);
      const warp = this.#cancellable(batches.addStep, (goesOn) => job.solve(goesOn, batches.addCoarse));
      if (!warp) return undefined;
      this.#warp?.free();
      this.#rival?.warp.free();
      [this.#warp, this.#rival, this.#carried] = [warp, undefined, origin];
      return { summary: warp.summary(), residuals: batches.residuals };
    } finally {
      batches.dropCoarse();
      job.free();
      release(observe);
    }
  }

  report(): Report {
    return this.#solved().report();
  }

  /** In software. */
  draw(subject: Subject, view: View): ImageData {
    return this.#withScene(subject, (scene) => drawInSoftware(scene, view));
  }

  render(subject: Subject, order: Order): Drawn {
    const origin =
      "picture" in subject ? this.#origin(subject.picture, subject.isSolid, subject.weighing?.heavy) : this.#carried;
    if (!origin) throw new Error("There is no result yet.");
    return this.#withScene(subject, (scene) => render(scene, origin, order));
  }

  /** The barycentre of some pictures' shapes. `undefined` if the solve was cancelled. */
  blend(keys: PictureKey[], weights: number[]): BlendReport | undefined {
    const blend = withFreed(new this.#library.BlendJob(), (job) => {
      for (const key of keys) job.add(this.#source(key));
      return this.#cancellable(
        () => undefined,
        (goesOn) => job.solve(Float64Array.from(weights), { is_shape: true }, goesOn),
      );
    });
    if (!blend) return undefined;
    this.#blend?.blend.free();
    this.#blend = { weights: weights.join(), blend };
    return blend.report();
  }

  /** The barycentre, which for other weights than the last solve's is an estimate, and the plain average. */
  drawBlend(weights: number[], view: View): [ImageData, ImageData] {
    const [{ blend, weights: solved }, given] = [this.#blended(), Float64Array.from(weights)];
    return [
      weights.join() === solved ? blend.draw(view) : blend.drawEstimate(given, view),
      blend.drawAverage(given, view),
    ];
  }

  blendNpy(): Blob {
    return blob(this.#blended().blend.npy());
  }

  sceneMesh(rival?: Rival): SceneMesh {
    const mesh = withFreed(this.#map(rival).scene(), (scene) => scene.mesh());
    return transfer(mesh, [mesh.before.buffer, mesh.after.buffer, mesh.potential.buffer, mesh.masses.buffer]);
  }

  gif(view: View, rival?: Rival): Blob {
    return blob(this.#map(rival).gif(view));
  }

  table(format: string, isInverse: boolean, rival?: Rival): Blob {
    return blob(this.#map(rival).table(format, isInverse));
  }

  rivalCost(rival: Rival): number {
    return withFreed(this.#solved().rival(rival), (warp) => warp.cost());
  }

  solverMesh(): SolverMesh | null {
    return this.#solved().skeleton();
  }

  solverEdges(): Float64Array {
    return this.#solved().solverEdges();
  }

  density(key: PictureKey, weighing: Weighing): Density {
    return this.#source(key).weigh(weighing);
  }

  looksLikeShape(key: PictureKey): boolean {
    return this.#source(key).looksLikeShape();
  }

  probe(points: Points): Probe {
    return this.#solved().probe(points);
  }

  #origin(key: PictureKey, isSolid: boolean, heavy: Heavy = "light"): Origin {
    return { name: this.#names.get(key) ?? key, isVolume: this.#source(key).shape()[2] !== 1, isSolid, heavy };
  }

  #withScene<T>(subject: Subject, use: (scene: Scene) => T): T {
    if (!("picture" in subject)) return withFreed(this.#map(subject.rival).scene(), use);
    const { picture, isSolid, weighing } = subject;
    if (!weighing) return withFreed(this.#source(picture).scene(isSolid), use);
    const name = JSON.stringify(subject);
    let weighed = this.#weighed.get(roleOf(picture));
    if (weighed?.name !== name) {
      this.#forgetWeighed(picture);
      weighed = { name, scene: this.#source(picture).weighedScene(weighing, isSolid) };
      this.#weighed.set(roleOf(picture), weighed);
    }
    return use(weighed.scene);
  }

  #map(rival: Rival | undefined): Warp | RivalWarp {
    if (!rival) return this.#solved();
    const name = JSON.stringify(rival);
    if (this.#rival?.name !== name) {
      const warp = this.#solved().rival(rival);
      this.#rival?.warp.free();
      this.#rival = { name, warp };
    }
    return this.#rival.warp;
  }

  #forgetWeighed(key: PictureKey): void {
    this.#weighed.get(roleOf(key))?.scene.free();
    this.#weighed.delete(roleOf(key));
  }

  #blended(): { weights: string; blend: Blend } {
    if (!this.#blend) throw new Error("There is no blend yet.");
    return this.#blend;
  }

  #solved(): Warp {
    if (!this.#warp) throw new Error("There is no result yet.");
    return this.#warp;
  }

  #source(key: PictureKey): Source {
    const source = this.#sources.get(key);
    if (!source) throw new Error("The picture has not been opened yet.");
    return source;
  }
}
