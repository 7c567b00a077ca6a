import type { Settings } from "../work/setting";
import { changed, type Rules, type Setup } from "../work/setup";
import { showing, type Work } from "../work/work";
import type { Change, Desk } from "./desk";

type Edit<S> = Partial<S> | ((setup: Setup<S>) => Setup<S>);

/** A view's window on the desk. While another view is on show it stays as it was, and changes nothing. */
export class Store<S extends Settings = Settings> {
  setup: Setup<S>;
  readonly #desk: Desk;
  readonly #isOwn: (place: Rules) => boolean;

  /** Make it while one of its places is on show. */
  constructor(desk: Desk, isOwn: (place: Rules) => boolean) {
    this.#desk = desk;
    this.#isOwn = isOwn;
    this.setup = desk.setup as Setup<S>;
    this.watch(() => (this.setup = desk.setup as Setup<S>));
  }

  get settings(): S {
    return this.setup.settings;
  }

  get isOnShow(): boolean {
    return this.#isOwn(this.#desk.setup.place);
  }

  get isDragging(): boolean {
    return this.#desk.isDragging;
  }

  get isHurried(): boolean {
    return this.#desk.isHurried;
  }

  /** Calls the listener now and after every change, while the view is on show. */
  watch(listener: (change: Change) => void): void {
    this.#desk.watch((change) => this.isOnShow && listener(change));
  }

  /** Calls the listener whenever another view takes this one's place. */
  onLeaving(listener: () => void): void {
    let wasOnShow = false;
    this.#desk.watch(() => {
      const hasLeft = wasOnShow && !this.isOnShow;
      wasOnShow = this.isOnShow;
      if (hasLeft) listener();
    });
  }

  /** A finished change. Without any, it ends a drag. */
  set(edit: Edit<S> = {}): void {
    if (this.isOnShow) this.#desk.commit(this.#edited(edit));
  }

  /** A passing change. The address and Undo wait for `set`. */
  drag(edit: Edit<S>): void {
    if (this.isOnShow) this.#desk.pass(this.#edited(edit));
  }

  /** The same for a move of a brush or a pen. Results are drafts until the hand rests or lifts. */
  stroke(edit: Edit<S>): void {
    if (this.isOnShow) this.#desk.hurry(this.#edited(edit));
  }

  /** A frame of a motion that the page plays by itself. */
  animate(edit: Edit<S>, isLast: boolean): void {
    if (this.isOnShow) this.#desk[isLast ? "commit" : "pass"](this.#edited(edit), false);
  }

  /** Takes in what the solver has found out, which is no step for Undo. */
  learn(edit: Edit<S>): void {
    if (this.isOnShow) this.#desk.amend(this.#edited(edit));
  }

  #edited(edit: Edit<S>): Work {
    const setup = this.#desk.setup as Setup<S>;
    return showing(this.#desk.work, typeof edit === "function" ? edit(setup) : changed(setup, edit));
  }
}
