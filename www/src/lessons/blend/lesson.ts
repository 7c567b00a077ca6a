import { blend as place } from "../../places/blend/place";
import { lessonOn } from "../course/lesson";

export const blend = lessonOn(
  place,
  { second: "gaussian", third: "tilted-gaussian", weights: [0, 1, 1] },
  {
    name: "blend",
    title: "Blending shapes",
    text: () => import("./text"),
  },
);
