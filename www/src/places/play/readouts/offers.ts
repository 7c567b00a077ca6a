/** Offers to carry a picture's shape alone. */

import type { Tools } from "../../../shell/place";
import { element, onClick } from "../../../ui/dom";
import { pictureOf } from "../../../work/slots";
import type { Stage } from "../stage";
import type { Settings } from "../problem";

export function connectOffers({ store, pictures }: Tools<Settings>, stage: Stage): void {
  const shapeOffer = element("#shape-offer", HTMLElement);
  const ownDigest = (): string | undefined => pictureOf(store.setup, "sample").file?.files[0]?.digest;
  let declined: string | undefined;
  onClick("#use-shape", () => {
    store.set({
      mode: "shape",
      ...(store.settings.target !== "own" && store.settings.onto === "picture" && { target: "ring" }),
    });
    stage.arrival.expect();
  });
  onClick("#decline-shape", () => {
    declined = ownDigest();
    shapeOffer.hidden = true;
  });
  const finish = async (isSolved: boolean): Promise<void> => {
    const { sample, mode, contrast } = store.settings;
    const isLesson = store.setup.place.key === "lesson";
    const isOpen = isSolved && !isLesson && mode !== "shape" && (mode === "free" || contrast < Infinity);
    const isShape =
      isOpen && sample === "own" && (await pictures.looksLikeShape(stage.shown?.facts.problem.sample ?? ""));
    shapeOffer.hidden = !(isShape && declined !== ownDigest());
  };
  stage.listeners.push({ finish, live: () => (shapeOffer.hidden = true) });
}
