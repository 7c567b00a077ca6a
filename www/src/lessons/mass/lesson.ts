import { play } from "../../places/play/place";
import { lessonOn } from "../course/lesson";

export const mass = lessonOn(
  play,
  { mode: "mass", sample: "rocket", tool: "paint" },
  {
    name: "mass",
    alias: "5",
    title: "The picture as mass",
    text: () => import("./text"),
  },
);
