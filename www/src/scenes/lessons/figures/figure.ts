import type { LiveValues } from "../../../app/runner";
import type { Store } from "../../../app/store";
import type { Pictures } from "../../../pictures/pictures";
import type { Solver } from "../../../solver/client";

export interface Tools {
  store: Store;
  solver: Solver;
  pictures: Pictures;
  /** Resolves when the page shows the current settings. */
  settled: () => Promise<void>;
}

export interface Figure {
  panes: HTMLElement[];
  controls: HTMLElement[];
  /** False if it was cancelled. */
  solve: () => Promise<boolean>;
  draw: () => Promise<void> | void;
  /** For the lesson's text, as of the last drawing. */
  live: LiveValues;
  notes?: () => string[];
}
