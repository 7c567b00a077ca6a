/** The worker's side of the stage: it keeps the pictures and the last map, and answers for them. */

import { transfer } from "comlink";

import { Courier } from "./courier";
import type {
  Density,
  Header,
  Problem,
  Progress,
  Report,
  Rival,
  RivalWarp,
  Skeleton,
  Source,
  Stroke,
  Summary,
  View,
  Warp,
  Wasm,
} from "./types";

/** Runs a solve with an observer. `undefined` if it was cancelled. */
export type Cancellable = <T>(
  observe: (progress: Progress) => void,
  solve: (goesOn: (progress: Progress) => boolean) => T,
) => T | undefined;

function pixels(bytes: Uint8ClampedArray, { size }: View): ImageData {
  const image = new ImageData(bytes as Uint8ClampedArray<ArrayBuffer>, size, size);
  return transfer(image, [image.data.buffer]);
}

export function blob(bytes: Uint8Array): Blob {
  return new Blob([bytes as Uint8Array<ArrayBuffer>]);
}

/** Sources go by keys: "sample" or "target", a space, and a name. */
export class Studio {
  readonly #wasm: Wasm;
  readonly #cancellable: Cancellable;
  readonly #sources = new Map<string, Source>();
  #warp: Warp | undefined;

  constructor(wasm: Wasm, cancellable: Cancellable) {
    this.#wasm = wasm;
    this.#cancellable = cancellable;
  }

  async readHeader(file: Blob): Promise<Header> {
    return this.#wasm.readHeader(new Uint8Array(await file.arrayBuffer())) as Header;
  }

  /** Keeps pictures, a .npy file or a built-in volume as a source. Returns its columns, rows and slices. */
  async keep(key: string, content: ImageData[] | Blob | string): Promise<number[]> {
    const { Slices, Source } = this.#wasm;
    let source;
    if (typeof content === "string") source = Source.volume(content);
    else if (content instanceof Blob) source = Source.fromNpy(new Uint8Array(await content.arrayBuffer()));
    else {
      const slices = new Slices();
      try {
        for (const { width, height, data } of content) slices.add(width, height, data);
        source = slices.finish();
      } finally {
        slices.free();
      }
    }
    this.#sources.get(key)?.free();
    this.#sources.set(key, source);
    return [...source.shape()];
  }

  paint(key: string, strokes: (Stroke | "clear")[]): void {
    for (const stroke of strokes) {
      if (stroke === "clear") this.#source(key).clearPaint();
      else this.#source(key).paint(stroke);
    }
  }

  /** `undefined` if the solve was cancelled. `observe` gets the residuals so far, and coarse results drawn in `view`. */
  solve(
    problem: Problem,
    view: View,
    observe: (residuals: number[], preview: ImageData | undefined) => void,
  ): { summary: Summary; residuals: number[] } | undefined {
    const { Job } = this.#wasm;
    const source = this.#source(`sample ${problem.sample}`);
    const job =
      problem.onto === "picture"
        ? Job.ontoPicture(source, this.#source(`target ${problem.target}`), problem)
        : new Job(source, problem.onto, problem);
    const courier = new Courier((residuals, coarse) => observe(residuals, coarse && pixels(coarse.draw(view), view)));
    try {
      if (this.#warp) job.startFrom(this.#warp);
      const warp = this.#cancellable(courier.addStep, (goesOn) => job.solve(goesOn, courier.addCoarse));
      if (!warp) return undefined;
      this.#warp?.free();
      this.#warp = warp;
      return { summary: warp.summary() as Summary, residuals: courier.residuals };
    } finally {
      courier.dropCoarse();
      job.free();
    }
  }

  report(): Report {
    return this.#solved().report() as Report;
  }

  drawResult(view: View, rival?: Rival): ImageData {
    return this.#withMap(rival, (map) => pixels(map.draw(view), view));
  }

  drawSource(key: string, view: View, isSolid: boolean): ImageData {
    return pixels(this.#source(key).draw(view, isSolid), view);
  }

  gif(view: View, rival?: Rival): Blob {
    return this.#withMap(rival, (map) => blob(map.gif(view)));
  }

  sample(points: Float64Array, rival?: Rival): Float64Array {
    return this.#withMap(rival, (map) => map.sample(points));
  }

  rivalCost(rival: Rival): number {
    return this.#withMap(rival, (map) => (map as RivalWarp).cost());
  }

  skeleton(): Skeleton {
    return this.#solved().skeleton() as Skeleton;
  }

  density(key: string, contrast: number, heavy: string): Density {
    return this.#source(key).density(contrast, heavy) as Density;
  }

  probe(points: number[][]): { values: number[]; mapped: number[][] } {
    return this.#solved().probe(points) as { values: number[]; mapped: number[][] };
  }

  table(format: string, isInverse: boolean): Blob {
    return blob(this.#solved().table(format, isInverse));
  }

  #withMap<T>(rival: Rival | undefined, use: (map: Warp | RivalWarp) => T): T {
    if (!rival) return use(this.#solved());
    const map = this.#solved().rival(rival);
    try {
      return use(map);
    } finally {
      map.free();
    }
  }

  #solved(): Warp {
    if (!this.#warp) throw new Error("There is no result yet.");
    return this.#warp;
  }

  #source(key: string): Source {
    const source = this.#sources.get(key);
    if (!source) throw new Error("The picture has not been opened yet.");
    return source;
  }
}
