import { contextOf, download, element, make, onClick, putPixels } from "../dom";
import type { Runner } from "../runner";
import type { Solver } from "../solver/client";
import { showError } from "../status";
import type { Store } from "../store";
import { drawLines } from "./overlays";
import type { Shown } from "./shown";
import type { Stage } from "./stage";

/** iOS refuses a canvas of over 16 megapixels. */
const SIZES = { least: 256, most: 4000, gif: 400 };

function toPng(canvas: HTMLCanvasElement): Promise<Blob> {
  return new Promise((resolve, reject) => {
    canvas.toBlob((blob) =>
      blob ? resolve(blob) : reject(new Error("There is not enough memory to save the picture.")),
    );
  });
}

export function connectSaving(store: Store, solver: Solver, runner: Runner, stage: Stage): void {
  /** `save` returns the content and the end of the file's name. */
  const onSave = (selector: string, save: (shown: Shown, button: HTMLElement) => Promise<[Blob, string]>): void => {
    onClick(selector, async (button) => {
      button.ariaBusy = "true";
      try {
        await runner.settled();
        if (!stage.shown) throw new Error("There is no result to save yet.");
        const [content, ending] = await save(stage.shown, button);
        download(content, `brenier-${stage.shown.facts.problem.onto}${ending}`);
      } catch (error) {
        showError(error);
      }
      button.ariaBusy = "false";
    });
  };
  onSave("#save-png", async (shown) => {
    const [canvas, [width = 0, height = 0]] = [make("canvas", {}), shown.facts.shape];
    const view = stage.panes.view(Math.min(SIZES.most, Math.max(SIZES.least, width, height)));
    putPixels(canvas, await solver.ask(({ studio }) => studio.drawResult(view, shown.rival(store.settings))));
    if (element("#with-overlays", HTMLInputElement).checked)
      drawLines(contextOf(canvas), await stage.panes.marks.lines(shown, store.settings.time));
    return [await toPng(canvas), ".png"];
  });
  onSave("#save-gif", async (shown) => [
    await solver.ask(({ studio }) => studio.gif(stage.panes.view(SIZES.gif), shown.rival(store.settings))),
    ".gif",
  ]);
  onSave("[data-table]", async (_, button) => {
    const [format, isInverse] = [button.dataset.table ?? "", element("#inverse", HTMLInputElement).checked];
    return [
      await solver.ask(({ studio }) => studio.table(format, isInverse)),
      `${isInverse ? "-inverse" : ""}.${format}`,
    ];
  });
}
