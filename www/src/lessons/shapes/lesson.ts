import { play } from "../../places/play/place";
import { lessonOn } from "../course/lesson";

export const shapes = lessonOn(
  play,
  { mode: "shape", sample: "disc", onto: "picture", target: "dumbbell", bridge: 1, time: 0.6, tool: "draw" },
  {
    name: "shapes",
    title: "When the map tears",
    // A photo's shape is in shreds, so the student's own waits for the next lesson.
    slots: play.slots.map((slot) => ({ ...slot, followsUser: false })),
    text: () => import("./text"),
  },
);
