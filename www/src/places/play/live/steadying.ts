/** Takes a camera's noise out of the small pictures that are weighed, so that a still scene has a still map. */

/** A level that changes by this much follows at once. Noise is a few times less, after a frame is averaged down. */
const MOTION = 8;

export class Steadying {
  #levels = new Float32Array(0);

  /**
   * Replaces the next picture's levels by steadied ones. Each moves towards the new level by a share that grows with
   * the square of the change, so it never lags by more than 0.39 of `MOTION`, and tends to the mean of the noise.
   */
  apply(data: Uint8ClampedArray): void {
    if (this.#levels.length !== data.length) this.#levels = Float32Array.from(data);
    const levels = this.#levels;
    for (let index = 0; index < data.length; index++) {
      const held = levels[index] ?? 0;
      const change = (data[index] ?? 0) - held;
      data[index] = levels[index] = held + change * Math.min(1, (change / MOTION) ** 2);
    }
  }
}
