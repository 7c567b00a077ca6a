/** The scene of the lessons that bring their own panes and controls. */

import { showSettings } from "../../../app/controls";
import type { Scene } from "../../../app/runner";
import { element, setList } from "../../../ui/dom";
import { cellsFigure } from "./cells";
import { colourFigure } from "./colour";
import { distanceFigure } from "./distance";
import type { Figure, Tools } from "./figure";
import { pairingFigure } from "./pairing";
import { plansFigure } from "./plans";
import { pricesFigure } from "./prices";
import { sinkhornFigure } from "./sinkhorn";

const MAKERS: Partial<Record<string, (tools: Tools) => Figure>> = {
  points: pairingFigure,
  plans: plansFigure,
  prices: pricesFigure,
  sinkhorn: sinkhornFigure,
  cells: cellsFigure,
  distance: distanceFigure,
  colour: colourFigure,
};

export function figureScene(tools: Tools): Omit<Scene, "key"> {
  const [{ store }, made] = [tools, new Map<string, Figure>()];
  const panes = element("#figure .panes", HTMLElement);
  let mounted: Figure | undefined;
  /** The figure that was last solved. The worker holds its result. */
  let solved: Figure | undefined;

  const current = (): Figure | undefined => {
    const name = store.scene === "figure" ? String(store.settings.lesson) : "";
    const figure = made.get(name) ?? MAKERS[name]?.(tools);
    if (figure) made.set(name, figure);
    return figure;
  };
  // Controls leave with their figure, because some share their names with the stage's.
  store.watch(() => {
    if (mounted === (mounted = current())) return;
    panes.replaceChildren(...(mounted?.panes ?? []));
    element("#figure-controls", HTMLElement).replaceChildren(...(mounted?.controls ?? []));
    setList("#figure-notes", []);
    showSettings(store);
  });
  return {
    solve: async () => {
      solved = mounted;
      setList("#figure-notes", []);
      panes.classList.add("outdated");
      return (await solved?.solve()) ?? false;
    },
    draw: async () => {
      await solved?.draw();
      panes.classList.remove("outdated");
      if (solved === mounted) setList("#figure-notes", solved?.notes?.() ?? []);
    },
    values: () => solved?.live ?? {},
  };
}
