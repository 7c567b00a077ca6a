import type { Role, Unmoved } from "../../protocol/types";
import type { Solver } from "../../solver/client";
import { all } from "../../ui/dom";
import { outlineTones, suitGround } from "../../ui/grounds";
import type { Shown } from "./shown";

const GLANCE_SIZE = 128;
/** The result has the source's colours. */
const FRAMES: Record<Role, string> = {
  sample: "#source-pane .frame, #result-pane .frame",
  target: "#target-pane .frame",
};

/** Gives the stage's frames grounds on which their pictures can be seen, even a white logo or a black one. */
export class Grounds {
  readonly #solver: Solver;
  /** What each was last chosen for. */
  readonly #known: Partial<Record<Role, string>> = {};

  constructor(solver: Solver) {
    this.#solver = solver;
  }

  /** `hasOwnColours` unless the pictures are coloured by a scale. */
  async suit(shown: Shown, hasOwnColours: boolean): Promise<void> {
    const { problem, isSolid, halfSides, targetSides, shape, targetShape, photos } = shown.facts;
    const { mayHaveGaps, weighing } = shown;
    const suitRole = async (role: Role): Promise<void> => {
      const isOpaque = !mayHaveGaps && (isSolid || photos.includes(role));
      const isPlain = !hasOwnColours || isOpaque || (role === "sample" ? shape : targetShape)[2] !== 1;
      const subject: Unmoved = { picture: problem[role], isSolid: false, ...(mayHaveGaps && { weighing }) };
      const name = JSON.stringify([isPlain, subject]);
      if (this.#known[role] === name) return;
      const view = { size: GLANCE_SIZE, time: 0 };
      const pixels = isPlain ? undefined : await this.#solver.ask(({ sources }) => sources.draw(subject, view));
      const tones = pixels ? outlineTones(pixels, role === "sample" ? halfSides : targetSides) : [];
      for (const frame of all(FRAMES[role], HTMLElement)) suitGround(frame, tones);
      this.#known[role] = name;
    };
    await Promise.all([suitRole("sample"), problem.onto === "picture" && suitRole("target")]);
  }
}
