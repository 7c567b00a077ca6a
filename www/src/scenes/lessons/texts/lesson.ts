import type { LessonName } from "../../../app/lessons";
import type { SettingName } from "../../../app/settings";

/** What the student does, and the numbers that follow it. */
export interface Exercise {
  task: string;
  /** Settings to try, by the text of their link. */
  links?: Record<string, string>;
  reading: string;
}

/**
 * In the texts, $…$ is TeX, $$…$$ is a displayed formula, and [[name]] is computed live. {{tone|words}} colours words
 * like what they name. {{map}} begins a sentence with the name of the solver's map, which is not always the optimal one.
 */
export interface Lesson extends Exercise {
  title: string;
  /** For the contents. */
  summary: string;
  assumes: { lessons: LessonName[]; mathematics?: string };
  idea: string;
  /** Takes the first exercise's place when the link sets `points`. */
  withPoints?: Exercise;
  /** For a task on the stage, whose own controls are far below. The limits are the least, the most and the step. */
  slider?: [words: string, name: SettingName, limits: number[]];
  /** Whether the task needs the panes that a phone does not pin. */
  namesPanes?: boolean;
  question: string;
  answer: string;
  formula: string;
}

export const tex = String.raw;
