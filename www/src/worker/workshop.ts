import type { Cancellable, Library } from "./library";
import type { Sources } from "./sources";

/** What the `worker.ts` of a place or a lesson is given. Its default export is a class that is made from this. */
export interface Workshop {
  library: Library;
  cancellable: Cancellable;
  sources: Sources;
}
