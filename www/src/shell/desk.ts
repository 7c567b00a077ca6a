import { isSameWork } from "../work/record";
import type { Setup } from "../work/setup";
import { stepTo, type Timeline } from "../work/timeline";
import { newWork, type Places, type Work } from "../work/work";

/** A hand that has not moved for so long is at rest. */
const REST_MS = 350;

export interface Change {
  /** A new step, a move to another step, a correction of the present one, or a passing state such as a drag's. */
  kind: "step" | "move" | "amendment" | "passing";
  /** False for what the page does by itself, such as playing the motion. */
  isUsers: boolean;
  /** Whether the user has just chosen it in a control or opened a file, as against following a link or undoing. */
  isChoice?: boolean;
}

/** Holds the work, and is the only way to change it. */
export class Desk {
  readonly places: Places;
  readonly timeline: Timeline;
  /** What the user should know about how the work got here. The next step clears it. */
  notes: string[] = [];
  #passing: { work: Work; isUsers: boolean; isRough: boolean } | undefined;
  /** Runs while a brush or a pen moves. */
  #restTimer: ReturnType<typeof setTimeout> | undefined;
  readonly #listeners: ((change: Change) => void)[] = [];

  constructor(places: Places, timeline: Timeline) {
    this.places = places;
    this.timeline = timeline;
  }

  get work(): Work {
    return this.#passing?.work ?? this.timeline.present.work;
  }

  /** The same, unless the page is only playing a motion. */
  get usersWork(): Work {
    return this.#passing?.isUsers ? this.work : this.timeline.present.work;
  }

  /** Of the place on show. */
  get setup(): Setup {
    return this.work.setups[0];
  }

  /** True in the middle of a drag, when speed matters more than sharpness. */
  get isDragging(): boolean {
    return this.#passing?.isRough === true;
  }

  /** True while a brush or a pen moves, so that a draft will do. */
  get isHurried(): boolean {
    return this.isDragging && this.#restTimer !== undefined;
  }

  /** Calls the listener now and after every change. */
  watch(listener: (change: Change) => void): void {
    this.#listeners.push(listener);
    listener({ kind: "amendment", isUsers: false });
  }

  /** A finished change, which is one step for Undo together with the drag before it. */
  commit(work = this.work, isUsers = true): void {
    if (isSameWork(work, this.timeline.present.work)) this.#tell({ kind: "amendment", isUsers });
    else this.add(work, [], isUsers);
  }

  /** The same for a choice in a control, or a file that was opened. */
  choose(work: Work): void {
    if (isSameWork(work, this.timeline.present.work)) this.commit(work);
    else this.add(work, [], true, true);
  }

  /** A step even if it changes nothing, as when the browser's history has gained an entry. */
  add(work: Work, notes: string[], isUsers = true, isChoice = false): void {
    this.timeline.add(stepTo(work));
    this.notes = notes;
    this.#tell({ kind: "step", isUsers, isChoice });
  }

  /** An earlier work that the timeline no longer had, as when Back goes further than a reload has kept. */
  addBefore(work: Work, notes: string[]): void {
    this.timeline.addBefore(stepTo(work));
    this.notes = notes;
    this.#tell({ kind: "move", isUsers: true });
  }

  /** A passing change, until `commit`. Unless it `isRough`, it is drawn as well as one at rest. */
  pass(work: Work, isUsers = true, isRough = true): void {
    this.#passing = { work, isUsers, isRough };
    this.#tell({ kind: "passing", isUsers });
  }

  /** The same for a move of a brush or a pen. */
  hurry(work: Work): void {
    clearTimeout(this.#restTimer);
    this.#restTimer = setTimeout(() => {
      this.#restTimer = undefined;
      if (this.isDragging) this.#tell({ kind: "passing", isUsers: false });
    }, REST_MS);
    this.pass(work);
  }

  /** Takes in what the page has found out about the work. */
  amend(work: Work, notes = this.notes): void {
    this.notes = notes;
    if (this.#passing) this.pass(work, this.#passing.isUsers, this.#passing.isRough);
    else {
      this.timeline.amend(work);
      this.#tell({ kind: "amendment", isUsers: false });
    }
  }

  /** Undoes so many steps if negative, and otherwise redoes them. Undo takes back an unfinished drag first. */
  move(steps: number): void {
    if (steps < 0 && !isSameWork(this.usersWork, this.timeline.present.work)) this.timeline.add(stepTo(this.work));
    this.timeline.move(steps);
    this.notes = [];
    this.#tell({ kind: "move", isUsers: true });
  }

  startOver(): void {
    this.timeline.add(stepTo(newWork(this.places, this.work.form), true));
    this.notes = [
      "All your work is cleared from this browser. Undo brings it back, until you reload or close this tab.",
    ];
    this.#tell({ kind: "step", isUsers: true });
  }

  #tell(change: Change): void {
    if (change.kind !== "passing") this.#passing = undefined;
    for (const listener of this.#listeners) listener(change);
  }
}
