import type { Runner } from "../../../app/runner";
import { saveFrom } from "../../../app/saving";
import type { Store } from "../../../app/store";
import { drawLines } from "../../../render/overlays";
import type { Solver } from "../../../solver/client";
import { contextOf, element, onClick } from "../../../ui/dom";
import { canvasOf, toPng } from "../../../ui/png";
import type { Shown } from "../shown";
import type { Stage } from "../stage";

/** iOS refuses a canvas of over 16 megapixels. */
const SIZES = { least: 256, most: 4000, gif: 400 };

export function connectSaving(store: Store, solver: Solver, runner: Runner, stage: Stage): void {
  /** `save` returns the content and the end of the file's name. */
  const onSave = (selector: string, save: (shown: Shown, button: HTMLElement) => Promise<[Blob, string]>): void => {
    onClick(selector, (button) =>
      saveFrom(button, async () => {
        await runner.settled();
        if (!stage.shown) throw new Error("There is no result to save yet.");
        const [content, ending] = await save(stage.shown, button);
        return [content, `brenier-${stage.shown.facts.problem.onto}${ending}`];
      }),
    );
  };
  onSave("#save-png", async (shown) => {
    const [width = 0, height = 0] = shown.facts.shape;
    const view = { ...stage.panes.look(), size: Math.min(SIZES.most, Math.max(SIZES.least, width, height)) };
    const canvas = canvasOf(
      await solver.ask(({ transport }) => transport.draw({ rival: shown.rival(store.settings) }, view)),
    );
    if (element("#with-overlays", HTMLInputElement).checked)
      drawLines(contextOf(canvas), stage.panes.marks.lines(store.settings.time));
    return [await toPng(canvas), ".png"];
  });
  onSave("#save-gif", async (shown) => [
    await solver.ask(({ transport }) =>
      transport.gif({ ...stage.panes.look(), size: SIZES.gif }, shown.rival(store.settings)),
    ),
    ".gif",
  ]);
  onSave("[data-table]", async (shown, button) => {
    const [format, isInverse] = [button.dataset.table ?? "", element("#inverse", HTMLInputElement).checked];
    const rival = shown.rival(store.settings);
    return [
      await solver.ask(({ transport }) => transport.table(format, isInverse, rival)),
      `${rival ? `-${rival.kind}` : ""}${isInverse ? "-inverse" : ""}.${format}`,
    ];
  });
}
