import { play } from "../../places/play/place";
import { lessonOn } from "../course/lesson";

export const ball = lessonOn(
  play,
  { onto: "ball", sample: "coffee", fill: "stack", cut: 0.25, "see-through": 0 },
  {
    name: "ball",
    alias: "6",
    title: "From cube to ball",
    text: () => import("./text"),
  },
);
