import type { LiveValues, Scene } from "../../app/runner";
import { showNotice } from "../../app/status";
import type { Store } from "../../app/store";
import type { Pictures } from "../../pictures/pictures";
import type { BlendReport, PictureKey } from "../../protocol/types";
import { Thumbnails } from "../../render/thumbnails";
import type { Solver } from "../../solver/client";
import { all, download, element, onClick, putPixels, setList, setText } from "../../ui/dom";
import { duration } from "../../ui/format";
import { connectTriangle } from "./triangle";

const SHARP_SIZE = 512;
const DRAFT_SIZE = 256;
const THUMBNAIL_SIZE = 160;

/** Three shapes blended by moving their mass, beside their plain average. */
export function blendScene(store: Store, solver: Solver, pictures: Pictures): Omit<Scene, "key"> {
  const thumbnails = new Thumbnails(solver);
  let solved: { keys: PictureKey[]; weights: string; report: BlendReport } | undefined;
  connectTriangle(store);
  onClick("#save-blend", () =>
    solver
      .ask(({ transport }) => transport.blendNpy())
      .then((content) => download(content, "brenier-blend.npy"), showNotice),
  );

  const solve = async (): Promise<boolean> => {
    const { first, second, third, weights } = store.settings;
    const keys = [first, second, third].map((name): PictureKey => `sample ${name}`);
    for (const key of keys) await pictures.provide(key);
    setText("#blend-status", "solving…");
    const report = await solver.ask(({ transport }) => transport.blend(keys, weights));
    if (!report) return false;
    solved = { keys, weights: weights.join(), report };
    window.brenier.report = report;
    return true;
  };

  const draw = async (): Promise<void> => {
    if (!solved) return;
    const [{ keys, report }, { weights }] = [solved, store.settings];
    const isExact = weights.join() === solved.weights;
    const size = isExact ? SHARP_SIZE : DRAFT_SIZE;
    const [moved, faded] = await solver.ask(({ transport }) => transport.drawBlend(weights, { size }));
    putPixels(element("#barycentre", HTMLCanvasElement), moved);
    putPixels(element("#average", HTMLCanvasElement), faded);
    const verdict = report.converged ? `in ${duration(report.seconds)}` : "did not settle";
    setText("#blend-status", isExact ? verdict : "a quick estimate");
    setList("#blend-notes", report.notes);
    for (const [index, canvas] of all("#triangle canvas", HTMLCanvasElement).entries()) {
      const picture = keys[index];
      if (picture)
        await thumbnails.draw(
          canvas,
          solved,
          { picture, isSolid: false, weighing: { is_shape: true } },
          { size: THUMBNAIL_SIZE, time: 0 },
        );
    }
  };
  const values = (): LiveValues => {
    const [toTop, toLeft, toRight] = solved?.report.distances.map((distance) => distance.toFixed(3)) ?? [];
    return { toTop, toLeft, toRight };
  };
  return { solve, draw, values };
}
