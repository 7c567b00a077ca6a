/** The worker's side of transport: it keeps the pictures, the last map and the last blend, and answers for them. */

import { transfer } from "comlink";

import { roleOf } from "../protocol/keys";
import type {
  Blend,
  BlendReport,
  Density,
  Drawn,
  Heavy,
  Order,
  FileContent,
  FileHeader,
  Kept,
  PictureKey,
  Points,
  Probe,
  Reader,
  ReadOptions,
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
import { blob, type Cancellable, type Library, present, release, withFreed } from "./library";
import { ProgressBatches } from "./progress";
import { drawInSoftware, type Origin, render } from "./rendering";

export class TransportWorker {
  readonly #library: Library;
  readonly #cancellable: Cancellable;
  readonly #sources = new Map<PictureKey, Source>();
  /** A name for what each source holds now, which no other worker gives. */
  readonly #names = new Map<PictureKey, string>();
  #reader: Reader | undefined;
  /** A file's map is then found afresh, so that it does not depend on the file before. */
  #hasNewFile = false;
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

  headerForBrowser(file: ArrayBuffer): FileHeader | undefined {
    return this.#library.headerForBrowser(new Uint8Array(file));
  }

  /** Then `read` takes each file, and `keepRead` makes them a source. */
  startReading(options: ReadOptions): void {
    this.#takeReader()?.free();
    this.#reader = new this.#library.Reader(options);
  }

  read(name: string, content: FileContent): void {
    if ("image" in content) this.#reader?.addImage(name, content.image, content.note);
    else this.#reader?.addDecoded(name, content);
  }

  keepRead(key: PictureKey): Kept {
    const reader = this.#takeReader();
    if (!reader) throw new Error("No file has been read.");
    this.#hasNewFile = true;
    return this.#keep(
      key,
      withFreed(reader, () => reader.finish()),
    );
  }

  /** Keeps pixels or a built-in volume as a source. */
  keep(key: PictureKey, content: ImageData | string): Kept {
    const { Slices, Source } = this.#library;
    if (typeof content === "string") return this.#keep(key, Source.volume(content));
    return withFreed(new Slices(), (slices) => {
      slices.addImage(content);
      return this.#keep(key, slices.finish());
    });
  }

  paint(key: PictureKey, strokes: (Stroke | "clear")[]): void {
    this.#forgetWeighed(key);
    for (const stroke of strokes) {
      if (stroke === "clear") this.source(key).clearPaint();
      else this.source(key).paint(stroke);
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
    const { sample, target, onto, ...settings } = problem;
    const source = this.source(`sample ${sample}`);
    const job =
      onto === "picture"
        ? Job.ontoPicture(source, this.source(`target ${target}`), settings)
        : new Job(source, onto, settings);
    const origin = this.#origin(`sample ${sample}`, isSolid, problem.heavy);
    const batches = new ProgressBatches((residuals, coarse) =>
      observe(residuals, coarse && withFreed(coarse.scene(), (scene) => render(scene, origin, order))),
    );
    try {
      if (this.#warp && !this.#hasNewFile) job.startFrom(this.#warp);
      const warp = this.#cancellable(batches.addStep, (goesOn) => job.solve(goesOn, batches.addCoarse));
      if (!warp) return undefined;
      this.#warp?.free();
      this.#rival?.warp.free();
      [this.#warp, this.#rival, this.#carried, this.#hasNewFile] = [warp, undefined, origin, false];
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
      for (const key of keys) job.add(this.source(key));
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
    return this.source(key).weigh(weighing);
  }

  looksLikeShape(key: PictureKey): boolean {
    return this.source(key).looksLikeShape();
  }

  probe(points: Points): Probe {
    return this.#solved().probe(points);
  }

  #takeReader(): Reader | undefined {
    const reader = this.#reader;
    this.#reader = undefined;
    return reader;
  }

  #keep(key: PictureKey, source: Source): Kept {
    this.#forgetWeighed(key);
    this.#sources.get(key)?.free();
    this.#sources.set(key, source);
    this.#names.set(key, `${key} ${Math.random()}`);
    const [width = 1, height = 1] = source.halfSides();
    return { shape: [...source.shape()], halfSides: [width, height] };
  }

  #origin(key: PictureKey, isSolid: boolean, heavy: Heavy = "light"): Origin {
    return { name: this.#names.get(key) ?? key, isVolume: this.source(key).shape()[2] !== 1, isSolid, heavy };
  }

  #withScene<T>(subject: Subject, use: (scene: Scene) => T): T {
    if (!("picture" in subject)) return withFreed(this.#map(subject.rival).scene(), use);
    const { picture, isSolid, weighing } = subject;
    if (!weighing) return withFreed(this.source(picture).scene(isSolid), use);
    const name = JSON.stringify(subject);
    let weighed = this.#weighed.get(roleOf(picture));
    if (weighed?.name !== name) {
      this.#forgetWeighed(picture);
      weighed = { name, scene: this.source(picture).weighedScene(weighing, isSolid) };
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
    return present(this.#warp);
  }

  source(key: PictureKey): Source {
    const source = this.#sources.get(key);
    if (!source) throw new Error("The picture has not been opened yet.");
    return source;
  }
}
