import { recolour } from "../../places/recolour/place";
import { lessonOn } from "../course/lesson";

export const colour = lessonOn(
  recolour,
  {},
  {
    name: "colour",
    title: "Carrying colours",
    text: () => import("./text"),
  },
);
