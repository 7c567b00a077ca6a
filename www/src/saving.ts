import type { Director } from "./director";
import { element, make, onClick, putPixels } from "./dom";
import type { Solver } from "./solver/client";
import type { Panes } from "./stage/panes";
import { showError } from "./status";

const SIZES = { least: 256, most: 4000 };

function download(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function toPng(canvas: HTMLCanvasElement): Promise<Blob> {
  return new Promise((resolve, reject) => {
    canvas.toBlob((blob) =>
      blob ? resolve(blob) : reject(new Error("There is not enough memory to save the picture.")),
    );
  });
}

export function connectSaving({ studio }: Solver, director: Director, panes: Panes): void {
  const onSave = (selector: string, save: (button: HTMLElement, name: string) => Promise<void>): void => {
    onClick(selector, (button) =>
      director
        .settled()
        .then(() => save(button, `brenier-${panes.shown?.problem.onto ?? ""}`))
        .catch(showError),
    );
  };
  onSave("#save-png", async (_, name) => {
    const [width = 0, height = 0] = await studio.shape("sample", panes.shown?.problem.sample ?? "");
    const canvas = make("canvas", {});
    putPixels(canvas, await studio.drawResult(panes.view(Math.min(SIZES.most, Math.max(SIZES.least, width, height)))));
    download(await toPng(canvas), `${name}.png`);
  });
  onSave("[data-table]", async (button, name) => {
    const [format, isInverse] = [button.dataset.table ?? "", element("#inverse", HTMLInputElement).checked];
    download(await studio.table(format, isInverse), `${name}${isInverse ? "-inverse" : ""}.${format}`);
  });
}
