import type { LessonName } from "../../../app/lessons";
import { DENSITIES } from "./densities";
import type { Lesson } from "./lesson";
import { MAPS } from "./maps";
import { POINTS } from "./points";
import { SOLVING } from "./solving";

export const LESSONS: Record<LessonName, Lesson> = { ...POINTS, ...DENSITIES, ...MAPS, ...SOLVING };

export const PARTS = {
  "Between points": POINTS,
  "From points to pictures": DENSITIES,
  "Maps of the plane and of space": MAPS,
  "Solving the Monge–Ampère equation": SOLVING,
};
