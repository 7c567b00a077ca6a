/** `window.brenier`, for scripts. docs/page.md lists what it holds. */

import type { Points, Probe, Stroke } from "../protocol/types";
import { painted, unpainted } from "../work/slots";
import { showing } from "../work/work";
import type { Desk } from "./desk";
import { fileOf, type Saver } from "./saving/files";
import { showNotice } from "./status";

declare global {
  interface Window {
    brenier: {
      /** The latest report of any place. */
      report?: object;
      /** u and ∇u of the latest map at a list of points. */
      probe: (points: Points) => Promise<Probe>;
      /** Paints mass onto the source, or removes all paint. */
      paint: (stroke: Stroke | "clear") => void;
      /** The size of the solver's memory, which never shrinks. */
      memoryBytes: () => Promise<number>;
      /** What the button for a kind of file would save. */
      save: (kind: string) => Promise<Blob>;
    };
  }
}

function paint(desk: Desk, stroke: Stroke | "clear"): void {
  const { setup, work } = desk;
  const slot = setup.place.slots.find(({ takesPaint }) => takesPaint);
  try {
    if (stroke === "clear") desk.commit(showing(work, unpainted(setup)));
    else if (slot) desk.commit(showing(work, painted(setup, slot.name, { ...stroke, erases: false })));
    else showNotice(`“${setup.place.title}” takes no paint.`);
  } catch (error) {
    showNotice(error);
  }
}

export function connectHooks(saver: Saver): void {
  const { solver } = saver;
  window.brenier = {
    probe: (points) => solver.ask(({ transport }) => transport.probe(points)),
    memoryBytes: () => solver.ask((remote) => remote.memoryBytes()),
    paint: (stroke) => paint(saver.desk, stroke),
    save: async (kind) => (await fileOf(saver, kind))[0],
  };
}
