/** How much detail a moving picture can afford. Graphics cards differ a thousandfold, so frames are timed. */

export interface Quality {
  /** The most cells of the mesh along a side. */
  cells: number;
  /** With all cells: how far a node of a flat picture may be drawn from its place, in pixels. */
  miss?: number;
  /** Whether a texture is filtered along the direction in which it is squeezed. */
  isDirected: boolean;
  /** Whether two of its smaller copies are blended, or the nearer one is taken. */
  blendsLevels: boolean;
  /** Whether edges get four samples a pixel. */
  isSmoothed: boolean;
  /** The most pixels along the side of a volume's haze, and the voxels from one of its sheets to the next. */
  haze: number;
  stride: number;
  /** Along the side of a sheet's cell. */
  bricks: number;
  /** Of the screen's resolution. */
  scale: number;
}

/** A picture at rest has this. A volume's voxels have no detail for a larger haze. */
const FULL: Quality = {
  cells: Infinity,
  miss: 0.25,
  isDirected: true,
  blendsLevels: true,
  isSmoothed: true,
  haze: 720,
  stride: 1,
  bricks: 1,
  scale: 1,
};

/**
 * Without a graphics card more triangles or a larger haze would hold up the page for seconds. Blended levels would take a
 * third of the time, and a directed filter hardly needs them.
 */
const FULL_IF_EMULATED: Quality = { ...FULL, miss: 0.5, blendsLevels: false, haze: 448, bricks: 2 };

const SMOOTH = { isDirected: false, blendsLevels: true, isSmoothed: true };
const ROUGH = { isDirected: false, blendsLevels: false, isSmoothed: false };

/** Each takes about half the time of the one before. */
const QUALITIES: Quality[] = [
  FULL,
  { ...SMOOTH, cells: 96, haze: 512, stride: 1, bricks: 2, scale: 1 },
  { ...SMOOTH, cells: 48, haze: 400, stride: 2, bricks: 3, scale: 1 },
  { ...ROUGH, cells: 32, haze: 300, stride: 2, bricks: 3, scale: 1 },
  { ...ROUGH, cells: 32, haze: 240, stride: 3, bricks: 4, scale: 0.7 },
  { ...ROUGH, cells: 24, haze: 180, stride: 3, bricks: 4, scale: 0.5 },
];
/** Frames that take so many of the screen's own give up detail. Resolution is given up only for very slow ones. */
const SLOW = { detail: 2.2, resolution: 4.2 };
/** After so many frames in a row that took under half of that, more detail is tried. */
const QUICK_FRAMES = 12;

function slowAt(level: number): number {
  return SLOW[(QUALITIES[level + 1]?.scale ?? 0) < 1 ? "resolution" : "detail"];
}

/** For one kind of drawing. */
export class Pace {
  readonly atRest: Quality;
  #level: number;
  #quickFrames = 0;
  #slowFrames = 0;
  /** How often each level has been too slow. */
  readonly #failures = QUALITIES.map(() => 0);

  constructor(isEmulated: boolean) {
    [this.atRest, this.#level] = isEmulated ? [FULL_IF_EMULATED, 3] : [FULL, 0];
  }

  get quality(): Quality {
    return QUALITIES[this.#level] ?? FULL;
  }

  /** Learns from a frame that had this quality, and took so many of the screen's own. */
  record(quality: Quality, frames: number): void {
    if (quality !== this.quality) return;
    const slowness = frames / slowAt(this.#level);
    this.#slowFrames = slowness > 1 ? this.#slowFrames + 1 : 0;
    this.#quickFrames = frames < slowAt(this.#level - 1) / 2 ? this.#quickFrames + 1 : 0;
    // One frame that is a little slow may have had another cause.
    const isSlow = this.#slowFrames > 2 || slowness > 3;
    // Going to and fro between two levels would make a long motion shimmer.
    const isQuick = this.#quickFrames > QUICK_FRAMES * 4 ** Math.max(0, (this.#failures[this.#level - 1] ?? 0) - 1);
    const step = isSlow ? Math.min(3, Math.ceil(Math.log2(slowness))) : isQuick ? -1 : 0;
    if (step === 0) return;
    if (isSlow) this.#failures[this.#level] = (this.#failures[this.#level] ?? 0) + 1;
    this.#level = Math.max(0, Math.min(QUALITIES.length - 1, this.#level + step));
    this.#slowFrames = 0;
    this.#quickFrames = 0;
  }
}
