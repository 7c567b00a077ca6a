/** A lesson is a place with a text. It has a figure of its own, or takes all but its preset from another place. */

import type { Place } from "../../shell/place";
import type { Settings } from "../../work/setting";
import type { Rules } from "../../work/setup";
import type { Text } from "./text";

export interface Lesson<S extends Settings = Settings, Problem = unknown> extends Place<S, Problem> {
  readonly key: "lesson";
  /** It loads when it is needed. */
  readonly text: () => Promise<{ TEXT: Text }>;
}

/** What the course needs of a lesson, whatever its settings are. */
export type Listed = Rules & Pick<Lesson, "text">;
export type Course = readonly { title: string; lessons: readonly Listed[] }[];

export function lessonsOf(course: Course): Listed[] {
  return course.flatMap(({ lessons }) => lessons);
}

/** `prepared` holds what the lesson starts with in place of the place's defaults. */
export function lessonOn<S extends Settings, Problem>(
  place: Place<S, Problem>,
  prepared: Partial<NoInfer<S>>,
  own: Pick<Lesson, "name" | "title" | "text"> & Partial<Lesson<NoInfer<S>, NoInfer<Problem>>>,
): Lesson<S, Problem> {
  return {
    ...place,
    key: "lesson",
    tab: undefined,
    preset: (given) => ({ ...place.preset?.(given), ...prepared }),
    ...own,
  };
}

/** The list of all lessons. Its card shows it, so it has nothing to solve. */
export const CONTENTS: Place = {
  key: "lesson",
  name: "contents",
  title: "Lessons",
  tab: "Lessons",
  keys: {},
  slots: [],
  whyNoPictures: "it is only their list. Choose a lesson first",
  problem: () => null,
  viewer: { name: "contents", load: () => ({ solve: () => Promise.resolve(true), draw: () => undefined }) },
};
