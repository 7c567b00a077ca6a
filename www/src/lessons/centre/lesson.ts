import { play } from "../../places/play/place";
import { lessonOn } from "../course/lesson";

export const centre = lessonOn(
  play,
  { rounds: 1, overlays: ["grid"] },
  {
    name: "centre",
    alias: "4",
    title: "Centre matching",
    text: () => import("./text"),
  },
);
