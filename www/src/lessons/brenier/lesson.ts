import { play } from "../../places/play/place";
import { lessonOn } from "../course/lesson";

export const brenier = lessonOn(
  play,
  { show: "potential", overlays: ["arrows", "contours"] },
  {
    name: "brenier",
    alias: "3",
    title: "Brenier's theorem",
    text: () => import("./text"),
  },
);
