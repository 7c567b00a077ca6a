/** The stage's result for a picture file. It loads when it is first needed. */

import { type Figure, figureOf, usualSideFor } from "../../export/figure";
import { copyOf, pathsOf } from "../../export/vectors";
import { drawOffscreen } from "../../render/offscreen";
import type { Tools } from "../../shell/place";
import { element } from "../../ui/dom";
import { groundOf } from "../../ui/grounds";
import { canvasOf } from "../../ui/png";
import type { Panes } from "./panes";
import type { Settings } from "./problem";
import type { Shown } from "./shown";

export async function stageFigure(
  { store, solver }: Tools<Settings>,
  panes: Panes,
  shown: Shown,
  wanted: number | undefined,
): Promise<Figure> {
  const { shape, isSolid, problem } = shown.facts;
  const size = wanted ?? usualSideFor(shape);
  const view = { ...panes.look(), size };
  const { scene } = panes;
  // The graphics card has only a smaller copy of a large photo.
  const hasDetail =
    isSolid || view.show.kind === "mass" || (scene?.texture.shape[0] ?? 0) >= Math.min(size, shape[0] ?? 0);
  const rival = shown.rival(store.settings);
  const pixels =
    (scene && hasDetail ? drawOffscreen(scene, view) : undefined) ??
    canvasOf(await solver.ask(({ transport }) => transport.draw(view, rival)));
  const outline = element("#outline", SVGElement);
  const box = { x: 0, y: 0, width: size, height: size };
  const { ground, needsGround } = groundOf(element("#result-pane .frame", HTMLElement));
  // Mass that is brightness or ink means nothing without its ground.
  const isMass = problem.mode === "mass" && shown.mayHaveGaps;
  return figureOf(
    pixels,
    { ground, needsGround: needsGround || isMass },
    ...pathsOf(panes.marks.lines(view), size),
    ...(outline.querySelector("path[d]:not([d=''])") ? [copyOf(outline, box)] : []),
  );
}
