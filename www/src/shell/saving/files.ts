/** The one way from the work to a file, for every place and lesson. */

import type { Choices, Subject } from "../../export/files";
import type { FileStore } from "../../pictures/file-store";
import type { Solver } from "../../solver/client";
import { element } from "../../ui/dom";
import type { Desk } from "../desk";
import { placeOf, type Saved } from "../place";
import type { Runner } from "../runner";
import type { Views } from "../views";
import { motionOf, record } from "./recording";

export interface Saver {
  desk: Desk;
  files: FileStore;
  runner: Runner;
  views: Views;
  solver: Solver;
}

const STILLS = ["png", "svg"] as const;
const MOTIONS = ["strip", "gif", "video"] as const;

/** Files are made one after the other, because a recording changes what is on screen. */
let queue: Promise<unknown> = Promise.resolve();

function chosen(): Choices {
  const size = Number(element("#save-size", HTMLSelectElement).value);
  return { size: size || undefined, ground: element("#save-ground", HTMLSelectElement).value };
}

async function resultOf(saver: Saver, kind: string, choices: Choices): Promise<Saved> {
  const { desk, runner, views, solver } = saver;
  if (!(await runner.settled())) throw new Error("There is no result to save, because this problem is not solved.");
  const { name, title } = placeOf(desk.setup.place);
  const view = views.current;
  const own = view?.save?.(kind);
  if (own) return own;
  const known = [...STILLS, ...(motionOf(desk.setup) ? MOTIONS : [])].find((other) => other === kind);
  if (!known) throw new Error(`“${title}” has nothing to save as “${kind}”.`);
  const [{ MAKERS }, { snapshot }] = await Promise.all([import("../../export/files"), import("../../export/snapshot")]);
  const subject: Subject = {
    draw: async (side) => (await view?.figure?.(side)) ?? snapshot(element("#pictures > :not([hidden])", HTMLElement)),
    play: (shares, take) => record(saver, shares, take, view?.figure !== undefined),
    solver,
  };
  const content = await MAKERS[known](subject, choices);
  const ending = /\/(\w+)/.exec(content.type)?.[1] ?? kind;
  return [content, `brenier-${view?.fileName?.() ?? name}${kind === "strip" ? "-strip" : ""}.${ending}`];
}

/** The work is saved as it is. A result is waited for, and one of an earlier problem is never given. */
export async function fileOf(saver: Saver, kind: string): Promise<Saved> {
  const { desk, files, runner } = saver;
  if (kind === "work") {
    // Files that are still being opened are part of it.
    await runner.tasksDone();
    return [await (await import("../../work/archive")).packed(desk.usersWork, files), "my-work.brenier"];
  }
  const choices = chosen();
  const file = queue.then(() => resultOf(saver, kind, choices));
  queue = file.catch(() => undefined);
  return file;
}
