/** The page's state without a page: all places, a desk, and pictures that are only names. */

import { LESSON_PLACES } from "../../src/lessons/index";
import { FileStore } from "../../src/pictures/file-store";
import { PLACES } from "../../src/places/index";
import { Desk } from "../../src/shell/desk";
import { open } from "../../src/shell/opening";
import { followed, linkOf, nudged } from "../../src/work/links";
import { drawn, painted } from "../../src/work/slots";
import { stepTo, Timeline } from "../../src/work/timeline";
import { newWork, showing, typed } from "../../src/work/work";

export const places = [...PLACES, ...LESSON_PLACES];

export function problemOf({ setups: [setup] }) {
  return setup.place.problem(setup, { resting: setup, isHurried: false });
}

export const segment = (from, to = from, erases = false) => ({ from, to, radius: 0.1, erases });

/** Does what a user can do, as the page's controls would. */
export class User {
  desk = new Desk(places, new Timeline(stepTo(newWork(places))));
  files = new FileStore();
  views = { current: undefined };
  /** In place of the solver, a file's name says what it is. */
  pictures = {
    examine: async (_, { files }) => {
      const [{ name }] = files;
      if (name.startsWith("bad")) throw new Error(`“${name}” is no picture`);
      return { hasSlices: files.length > 1 || name.startsWith("scan"), isPhoto: name.startsWith("photo") };
    },
  };

  constructor(link) {
    if (link !== undefined) this.follow(link);
  }

  get work() {
    return this.desk.work;
  }

  get settings() {
    return this.desk.setup.settings;
  }

  get problem() {
    return problemOf(this.work);
  }

  get link() {
    return linkOf(this.work, places);
  }

  /** As an address that is typed or pasted. */
  follow(hash) {
    const { work, notes } = followed(this.work, places, hash);
    this.desk.add(work, notes);
    return this;
  }

  /** As a tab, or a link in a lesson. */
  click(hash) {
    this.desk.commit(nudged(this.work, places, hash));
    return this;
  }

  /** Returns what the control takes, if it refuses the text. */
  type(name, text) {
    const next = typed(this.work, name, text);
    if ("takes" in next) return next.takes;
    this.desk.commit(next);
  }

  edit(change) {
    this.desk.commit(showing(this.work, change(this.desk.setup)));
    return this;
  }

  /** One drag of the brush or the pen through some points. */
  stroke(tool, slot, ...points) {
    points.forEach((point, index) => {
      const move = segment(points[index - 1] ?? point, point, tool === "erase");
      this.desk.pass(showing(this.work, (tool === "paint" ? painted : drawn)(this.desk.setup, slot, move)));
    });
    this.desk.commit();
    return this;
  }

  /** Files, or their names, which are then their content too. */
  drop(given, slot) {
    const files = [given].flat().map((own) => (own instanceof Blob ? own : new File([own], own)));
    return open(this, this.desk.setup.place, files, slot);
  }
}

/** The name of the file or the example that a recipe is made from. */
export const nameIn = (recipe) => recipe.files?.[0].name ?? recipe.example ?? nameIn(recipe.tonesOf);
