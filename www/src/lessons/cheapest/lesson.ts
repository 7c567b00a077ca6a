import { play } from "../../places/play/place";
import { lessonOn } from "../course/lesson";

export const cheapest = lessonOn(
  play,
  { rival: "concentric", overlays: ["grid"] },
  {
    name: "cheapest",
    alias: "2",
    title: "Why this map is cheapest",
    suggest: (change, before) => ({
      ...("angle" in change && { rival: "turned" as const }),
      ...play.suggest?.(change, before),
    }),
    text: () => import("./text"),
  },
);
