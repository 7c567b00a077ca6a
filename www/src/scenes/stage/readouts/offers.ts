/** Offers to carry a picture's shape alone, or to empty its background. */

import type { Runner } from "../../../app/runner";
import type { Store } from "../../../app/store";
import { element, onClick, setText } from "../../../ui/dom";
import { percent } from "../../../ui/format";
import type { Stage } from "../stage";

/** The shares of the mass from which the background is worth a word. Around a shape even a little of it bends the map. */
const NOTABLE_BACKGROUND = { photo: 0.3, shape: 0.02 };
/** The ground of a photo or a scan is seldom exactly black. */
const NEARLY_EMPTY = 0.05;

export function connectOffers(store: Store, stage: Stage, runner: Runner): void {
  const [shapeOffer, backgroundOffer] = [
    element("#shape-offer", HTMLElement),
    element("#background-offer", HTMLElement),
  ];
  let declined: object | undefined;
  onClick("#use-shape", () =>
    store.set({
      mode: "shape",
      ...(store.settings.target !== "own" && store.settings.onto === "picture" && { target: "ring" }),
    }),
  );
  onClick("#decline-shape", () => {
    declined = store.own.sample;
    shapeOffer.hidden = true;
  });
  onClick("#empty-background", () =>
    store.set({ contrast: Infinity, "empty-below": Math.max(NEARLY_EMPTY, store.settings["empty-below"]) }),
  );
  runner.finishers.push(async (isSolved) => {
    const { sample, mode, contrast, lesson } = store.settings;
    const isOpen =
      isSolved && store.scene === "stage" && !lesson && mode !== "shape" && (mode === "free" || contrast < Infinity);
    const isShape =
      isOpen && (sample === "own" || mode === "mass") && (await stage.pictures.looksLikeShape(`sample ${sample}`));
    const background = stage.summary?.background ?? 0;
    shapeOffer.hidden = !(isShape && sample === "own" && declined !== store.own.sample);
    backgroundOffer.hidden = !(isOpen && background > NOTABLE_BACKGROUND[isShape ? "shape" : "photo"]);
    setText("#background-share", percent(background));
  });
}
