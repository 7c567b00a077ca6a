import type { FileStore } from "../pictures/file-store";
import { element, onClick, setText } from "../ui/dom";
import { digestsOf } from "../work/timeline";
import { filesIn, withoutFiles } from "../work/work";
import type { Desk } from "./desk";
import { StoredFiles } from "./stored-files";
import { stepsToStore, storeSteps } from "./stored-steps";

const RENEWAL_MS = 10 * 60 * 1000;
/** The files that only Undo and Redo need are stored up to so many bytes. */
const SPARE_BYTES = 100e6;

function succeeds(task: Promise<void>): Promise<boolean> {
  return task.then(() => true).catch(() => false);
}

/** Stores the work in the browser after each change, so that a reload brings it back. It says when it cannot. */
export class Keeper {
  /** Resolves when all changes so far are stored, or could not be. */
  stored = Promise.resolve();
  readonly #desk: Desk;
  readonly #store: FileStore;
  readonly #tab: string;
  readonly #files: StoredFiles;
  #claimed: string | undefined;
  readonly #isKept = { steps: true, files: true };
  #isWarningRead = false;

  /** `tab` names this tab's claim, if it had one before this load. */
  constructor(desk: Desk, store: FileStore, tab = Math.random().toString(36).slice(2)) {
    this.#desk = desk;
    this.#store = store;
    this.#tab = tab;
    this.#files = new StoredFiles(tab, store);
  }

  /** Resolves when the restored work has its files back. Examples stand in for those that are gone. */
  async connect(): Promise<void> {
    const desk = this.#desk;
    const restored = this.#restoreFiles();
    this.stored = restored;
    desk.watch(({ kind }) => kind !== "passing" && this.#keep());
    const renew = (): void => {
      this.#claimed = undefined;
      this.#keep();
    };
    setInterval(renew, RENEWAL_MS);
    document.addEventListener("visibilitychange", renew);
    addEventListener("pagehide", () => this.#keep());
    onClick("#storage-warning [data-closes]", () => {
      this.#isWarningRead = true;
      this.#warn();
    });
    await restored;
  }

  async #restoreFiles(): Promise<void> {
    const desk = this.#desk;
    const digests = digestsOf(desk.timeline.steps);
    if (digests.length === 0) return;
    await succeeds(this.#files.restore(digests));
    const isGone = (digest: string): boolean => !this.#store.has(digest);
    if (!digests.some(isGone)) return;
    const names = [...filesIn([desk.work]).values()].filter(({ digest }) => isGone(digest)).map(({ name }) => name);
    const note = `This browser has not kept your picture “${names[0] ?? ""}”, so an example stands in for it. Open it again.`;
    desk.timeline.amendAll((work) => withoutFiles(work, isGone));
    desk.amend(withoutFiles(desk.work, isGone), names.length > 0 ? [note] : desk.notes);
  }

  #keep(): void {
    const { timeline, usersWork, notes } = this.#desk;
    const steps = stepsToStore(timeline);
    const present = { ...timeline.present, work: usersWork };
    // The note on starting over speaks of an Undo that a reload does not have.
    this.#isKept.steps = storeSteps(this.#tab, steps, present, present.isFresh ? [] : notes);
    this.#warn();

    const needed = digestsOf([present]);
    const others = digestsOf(steps.toReversed()).filter((digest) => !needed.includes(digest));
    const claim = JSON.stringify([needed, others]);
    if (this.#claimed === (this.#claimed = claim)) return;
    this.stored = this.stored.then(async () => {
      // A later change has its own turn.
      if (this.#claimed !== claim) return;
      const isStored = await this.#claim(needed, others);
      this.#isKept.files = isStored || needed.length === 0;
      this.#warn();
    });
  }

  async #claim(needed: string[], others: string[]): Promise<boolean> {
    let bytes = 0;
    const spare = others.filter((own) => this.#store.has(own) && (bytes += this.#store.get(own).size) <= SPARE_BYTES);
    if (await succeeds(this.#files.claim([...needed, ...spare]))) return true;
    return spare.length > 0 && succeeds(this.#files.claim(needed));
  }

  #warn(): void {
    const { steps, files } = this.#isKept;
    const { timeline } = this.#desk;
    // Before the first change there is nothing to lose.
    const isAtRisk = !(steps && files) && (timeline.canUndo || timeline.canRedo);
    this.#isWarningRead &&= isAtRisk;
    element("#storage-warning", HTMLElement).hidden = !isAtRisk || this.#isWarningRead;
    const warning = `This browser's storage is blocked or full, so a reload would lose your ${steps ? "picture" : "work"}.`;
    setText("#storage-warning [role=status]", isAtRisk ? warning : "");
  }
}
