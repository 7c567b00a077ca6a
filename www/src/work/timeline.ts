/** The list of works through which Undo, Redo and Back move. */

import { filesIn, type Work } from "./work";

export interface Step {
  /** By which an entry of the browser's history finds it, also after a reload. */
  readonly id: string;
  readonly work: Work;
  /** Whether the user started over here. What came before is then no longer stored. */
  readonly isFresh: boolean;
}

export function stepTo(work: Work, isFresh = false): Step {
  return { id: Math.random().toString(36).slice(2), work, isFresh };
}

/** Of the user's files that some steps need. */
export function digestsOf(steps: Step[]): string[] {
  return [...filesIn(steps.map(({ work }) => work)).keys()];
}

export class Timeline {
  #past: Step[];
  #present: Step;
  /** The next one comes last. */
  #future: Step[];

  constructor(present: Step, past: Step[] = [], future: Step[] = []) {
    this.#present = present;
    this.#past = past;
    this.#future = future.toReversed();
  }

  get present(): Step {
    return this.#present;
  }

  get index(): number {
    return this.#past.length;
  }

  get steps(): Step[] {
    return [...this.#past, this.#present, ...this.#future.toReversed()];
  }

  get canUndo(): boolean {
    return this.#past.length > 0;
  }

  get canRedo(): boolean {
    return this.#future.length > 0;
  }

  add(step: Step): void {
    this.#past.push(this.#present);
    this.#present = step;
    this.#future = [];
  }

  addBefore(step: Step): void {
    this.#future.push(this.#present);
    this.#present = step;
  }

  /** Corrects the present, which makes no step. */
  amend(work: Work): void {
    this.#present = { ...this.#present, work };
  }

  amendAll(edit: (work: Work) => Work): void {
    const edited = (step: Step): Step => ({ ...step, work: edit(step.work) });
    this.#past = this.#past.map(edited);
    this.#present = edited(this.#present);
    this.#future = this.#future.map(edited);
  }

  /** Goes so many steps on, or back if negative, as far as there are any. */
  move(steps: number): void {
    const [from, to] = steps < 0 ? [this.#past, this.#future] : [this.#future, this.#past];
    for (let left = Math.abs(steps); left > 0; left--) {
      const next = from.pop();
      if (!next) return;
      to.push(this.#present);
      this.#present = next;
    }
  }

  /** How many steps on the one with this id lies. `undefined` if it is none of these. */
  distanceTo(id: string | undefined): number | undefined {
    const index = this.steps.findIndex((step) => step.id === id);
    return index < 0 ? undefined : index - this.index;
  }
}
