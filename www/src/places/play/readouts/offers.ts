/** Offers to carry a picture's shape alone, or to empty its background. */

import type { Tools } from "../../../shell/place";
import { element, onClick, setText } from "../../../ui/dom";
import { percent } from "../../../ui/format";
import { pictureOf } from "../../../work/slots";
import type { Stage } from "../stage";
import type { Settings } from "../problem";

/** The shares of the mass from which the background is worth a word. Around a shape even a little of it bends the map. */
const NOTABLE_BACKGROUND = { photo: 0.3, shape: 0.02 };
/** The ground of a photo or a scan is seldom exactly black. */
const NEARLY_EMPTY = 0.05;

export function connectOffers({ store, pictures }: Tools<Settings>, stage: Stage): void {
  const shapeOffer = element("#shape-offer", HTMLElement);
  const backgroundOffer = element("#background-offer", HTMLElement);
  const ownDigest = (): string | undefined => pictureOf(store.setup, "sample").file?.files[0]?.digest;
  let declined: string | undefined;
  onClick("#use-shape", () =>
    store.set({
      mode: "shape",
      ...(store.settings.target !== "own" && store.settings.onto === "picture" && { target: "ring" }),
    }),
  );
  onClick("#decline-shape", () => {
    declined = ownDigest();
    shapeOffer.hidden = true;
  });
  onClick("#empty-background", () =>
    store.set({ contrast: Infinity, "empty-below": Math.max(NEARLY_EMPTY, store.settings["empty-below"]) }),
  );
  const finish = async (isSolved: boolean): Promise<void> => {
    const { sample, mode, contrast } = store.settings;
    const isLesson = store.setup.place.key === "lesson";
    const isOpen = isSolved && !isLesson && mode !== "shape" && (mode === "free" || contrast < Infinity);
    const isShape =
      isOpen &&
      (sample === "own" || mode === "mass") &&
      (await pictures.looksLikeShape(stage.shown?.facts.problem.sample ?? ""));
    const background = stage.summary?.background ?? 0;
    shapeOffer.hidden = !(isShape && sample === "own" && declined !== ownDigest());
    backgroundOffer.hidden = !(isOpen && background > NOTABLE_BACKGROUND[isShape ? "shape" : "photo"]);
    setText("#background-share", percent(background));
  };
  stage.listeners.push({ finish });
}
