/** The files that the stage's result can be saved as. */

import { drawLines } from "../../render/overlays";
import type { Saved, Tools } from "../../shell/place";
import { contextOf, element } from "../../ui/dom";
import { clamp } from "../../ui/numbers";
import { canvasOf, toPng } from "../../ui/png";
import type { Panes } from "./panes";
import type { Settings } from "./problem";
import type { Shown } from "./shown";

/** iOS refuses a canvas of over 16 megapixels. */
const SIZES = { least: 256, most: 4000, gif: 400 };

export const KINDS = ["png", "gif", "npy", "csv"];

export async function fileOf(
  kind: string,
  { store, solver }: Tools<Settings>,
  panes: Panes,
  shown?: Shown,
): Promise<Saved> {
  if (!shown) throw new Error("There is no result to save yet.");
  const name = `brenier-${shown.facts.problem.onto}`;
  const rival = shown.rival(store.settings);
  if (kind === "gif")
    return [
      await solver.ask(({ transport }) => transport.gif({ ...panes.look(), size: SIZES.gif }, rival)),
      `${name}.gif`,
    ];
  if (kind === "png") {
    const size = clamp(Math.max(...shown.facts.shape.slice(0, 2)), SIZES.least, SIZES.most);
    const canvas = canvasOf(await solver.ask(({ transport }) => transport.draw({ ...panes.look(), size }, rival)));
    if (element("#with-overlays", HTMLInputElement).checked)
      drawLines(contextOf(canvas), panes.marks.lines(store.settings.time));
    return [await toPng(canvas), `${name}.png`];
  }
  const isInverse = element("#inverse", HTMLInputElement).checked;
  return [
    await solver.ask(({ transport }) => transport.table(kind, isInverse, rival)),
    `${name}${rival ? `-${rival.kind}` : ""}${isInverse ? "-inverse" : ""}.${kind}`,
  ];
}
