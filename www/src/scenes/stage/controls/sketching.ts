/** Drawing and erasing the source and the target, and swapping them. */

import { withReading } from "../../../app/settings";
import { showNotice } from "../../../app/status";
import type { Store } from "../../../app/store";
import { SIDE } from "../../../pictures/shapes";
import { Sketch } from "../../../pictures/sketch";
import { isKind } from "../../../protocol/errors";
import type { Point, Role } from "../../../protocol/types";
import type { Solver } from "../../../solver/client";
import { all, element, onClick } from "../../../ui/dom";
import { onArrows, onDrag } from "../../../ui/pointer";
import type { Stage } from "../stage";

const RADII = { draw: 0.08, erase: 0.11 };
const KEY_STEP = 0.05;
const PANES = { sample: "#source-pane", target: "#target-pane" };

export function connectSketching(store: Store, solver: Solver, stage: Stage): void {
  const { pictures } = stage;
  const isEnabled = (): boolean => !store.isSolid && store.settings.tool in RADII;
  /** Edits wait their turn, because the first of a drawing waits for the worker. */
  let queue = Promise.resolve();
  const inTurn = (edit: () => Promise<void> | void): void => void (queue = queue.then(edit).catch(showNotice));

  const begin = (role: Role, sketch: Sketch): Sketch => {
    pictures.setSketch(role, sketch);
    store.drawn.add(role);
    return sketch;
  };
  /** A drawing starts as the shape that the pane shows. */
  const sketchOf = async (role: Role): Promise<Sketch> => {
    const picture = `${role} ${store.settings[role]}` as const;
    const existing = pictures.sketch(picture);
    if (existing) return existing;
    await pictures.provide(picture);
    const subject = { picture, isSolid: false, weighing: { is_shape: true } };
    const start = solver.ask(({ transport }) => transport.draw(subject, { size: SIDE, time: 0 }));
    // A picture without a shape leaves an empty sheet to draw on.
    const orNothing = (error: unknown): undefined => {
      if (!isKind(error, "picture")) throw error;
    };
    return begin(role, new Sketch(await start.catch(orNothing)));
  };

  for (const role of ["sample", "target"] as const) {
    const frame = element(`${PANES[role]} .frame`, HTMLElement);
    const move = (from: Point, to: Point): void => {
      const isErasing = store.settings.tool === "erase";
      inTurn(async () => {
        const sketch = await sketchOf(role);
        sketch.stroke({ from, to, radius: isErasing ? RADII.erase : RADII.draw }, isErasing);
        stage.panes.showSketch(role, sketch);
        stage.hurry();
        store.drag({ [role]: "drawing" });
      });
    };
    const end = (): void => inTurn(() => store.set({}));
    onDrag(frame, frame, { isEnabled, move, end });

    const cursor = element(".cursor", HTMLElement, frame);
    let place: Point = [0, 0];
    onArrows(frame, isEnabled, ([right, up]) => {
      const moved = (along: number, step: number): number => Math.max(-1, Math.min(1, along + KEY_STEP * step));
      place = [moved(place[0], right), moved(place[1], up)];
      Object.assign(cursor.style, { left: `${50 + 50 * place[0]}%`, top: `${50 - 50 * place[1]}%` });
    });
    frame.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !isEnabled()) return;
      move(place, place);
      end();
    });
    onClick(`[data-clear=${role}]`, () =>
      inTurn(() => {
        stage.panes.showSketch(role, begin(role, new Sketch()));
        store.set({ [role]: "drawing", tool: "draw" });
      }),
    );
    store.watch(() => frame.classList.toggle("sketchable", isEnabled()));
  }

  for (const tool of ["draw", "erase"] as const) {
    onClick(`#${tool}`, () => store.set({ tool: store.settings.tool === tool ? "point" : tool }));
    store.watch(() =>
      all(`#${tool}`, HTMLElement).forEach((button) => (button.ariaPressed = String(store.settings.tool === tool))),
    );
  }
  onClick("#swap", () =>
    inTurn(() => {
      const [{ sample, target, word, "target-word": targetWord }, own] = [store.settings, { ...store.own }];
      pictures.swap({ sample, target });
      if (sample === "own" && own.sample) store.own.target = own.sample;
      if (target === "own" && own.target) store.own.sample = own.target;
      if (sample === "drawing") store.drawn.add("target");
      if (target === "drawing") store.drawn.add("sample");
      const readings = {
        ...withReading("sample", store.readingOf("target")),
        ...withReading("target", store.readingOf("sample")),
      };
      store.set({ sample: target, target: sample, word: targetWord, "target-word": word, ...readings });
    }),
  );
}
