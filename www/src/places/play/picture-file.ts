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
  { store, solver, pictures }: Tools<Settings>,
  panes: Panes,
  shown: Shown,
  wanted: number | undefined,
): Promise<Figure> {
  const { shape, isSolid, problem, original } = shown.facts;
  const side = Math.max(...shape.slice(0, 2));
  const size = wanted ?? usualSideFor([original?.side ?? side]);
  const view = { ...panes.look(), size };
  const { scene } = panes;
  // The graphics card has only a smaller copy of a large photo, and so may the worker.
  const needed = isSolid || view.show.kind === "mass" ? 0 : Math.min(size, original?.side ?? side);
  const hasDetail = scene && Math.max(...scene.texture.shape) >= needed;
  const inSoftware = async (): Promise<ImageData> => {
    const full = original && needed > side ? await pictures.inFull("sample", original.recipe) : undefined;
    return solver.ask(({ transport }) => transport.draw(view, shown.rival(store.settings), full?.key));
  };
  const pixels = (hasDetail ? drawOffscreen(scene, view) : undefined) ?? canvasOf(await inSoftware());
  // Mass that is brightness or ink means nothing without its ground.
  return withMarks(panes, pixels, problem.mode === "mass" && shown.mayHaveGaps);
}

/** The result as its pane has it at this moment. */
export function paneFigure(panes: Panes): Figure {
  return withMarks(panes, element("#result", HTMLCanvasElement), false);
}

function withMarks(panes: Panes, pixels: HTMLCanvasElement, isMass: boolean): Figure {
  const outline = element("#outline", SVGElement);
  const size = pixels.width;
  const { ground, needsGround } = groundOf(element("#result-pane .frame", HTMLElement));
  return figureOf(
    pixels,
    { ground, needsGround: needsGround || isMass },
    ...pathsOf(panes.marks.lines(panes.motion()), size),
    ...(outline.querySelector("path[d]:not([d=''])")
      ? [copyOf(outline, { x: 0, y: 0, width: size, height: size })]
      : []),
  );
}
