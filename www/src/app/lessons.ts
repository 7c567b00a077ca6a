/** What the first view must know of the lessons. Their texts and figures load on demand. */

/** In the course's order, each with the part of the page that it uses. */
export const LESSON_SCENES = {
  points: "figure",
  plans: "figure",
  prices: "figure",
  sinkhorn: "figure",
  line: "line",
  cells: "figure",
  distance: "figure",
  blend: "blend",
  colour: "figure",
  cheapest: "stage",
  brenier: "stage",
  mass: "stage",
  shapes: "stage",
  ball: "stage",
  centre: "stage",
  equation: "methods",
} as const;

export type LessonName = keyof typeof LESSON_SCENES;
export const LESSON_NAMES = Object.keys(LESSON_SCENES) as LessonName[];

/** What `lesson=1` to `7` open. */
export const NUMBERED: LessonName[] = ["line", "cheapest", "brenier", "centre", "mass", "ball", "equation"];

/** The lessons away from the stage that take a dropped picture, and the setting that then names it. */
export const DROPS: Partial<Record<string, "sample" | "second">> = {
  cells: "sample",
  colour: "sample",
  distance: "second",
  blend: "second",
};
