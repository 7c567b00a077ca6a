import { notesOnPhotos } from "../../figures/shapes";
import type { BlendReport, PictureKey } from "../../protocol/types";
import { AS_SHAPE } from "../../protocol/weighing";
import { Thumbnails } from "../../render/thumbnails";
import type { LiveValues, Saved, Tools, View } from "../../shell/place";
import { element, putPixels, setList, setText } from "../../ui/dom";
import { duration } from "../../ui/format";
import { canvasOf, toPng } from "../../ui/png";
import { type Corner, CORNERS, type Problem, type Settings } from "./problem";
import { connectTriangle } from "./triangle";
import type BlendWorker from "./worker";

const SIZES = { saved: 1024, sharp: 512, draft: 256, thumbnail: 160 };
const WORDS: Record<Corner, string> = { first: "Top", second: "Left", third: "Right" };

export function blendView({ store, solver, pictures }: Tools<Settings>): View<Problem> {
  const ask = solver.part<BlendWorker>("places/blend");
  const thumbnails = new Thumbnails(solver);
  const live: LiveValues = {};
  let solved: { problem: Problem; report: BlendReport } | undefined;
  connectTriangle(store);

  const drawCorner = (corner: Corner, picture: PictureKey, problem: Problem): Promise<void> =>
    thumbnails.draw(
      element(`#triangle canvas[data-takes=${corner}]`, HTMLCanvasElement),
      problem,
      { picture, isSolid: false, weighing: AS_SHAPE },
      { size: SIZES.thumbnail, time: 0 },
    );

  const solve = async (problem: Problem): Promise<boolean> => {
    const provided = await pictures.provide(problem.pictures);
    const blank = CORNERS.find((corner) => provided[corner].isBlank);
    if (blank) throw new Error(`“${WORDS[blank]}” is empty. Choose another shape for it, or type a word.`);
    setText("#blend-status", "solving…");
    for (const corner of CORNERS) await drawCorner(corner, provided[corner].key, problem);
    const keys = CORNERS.map((corner) => provided[corner].key);
    const report = await ask((worker) => worker.solve(keys, problem.weights));
    if (!report) return false;
    solved = { problem, report };
    window.brenier.report = report;
    [live.toTop, live.toLeft, live.toRight] = report.distances.map((distance) => distance.toFixed(3));
    return true;
  };

  const draw = async (): Promise<void> => {
    if (!solved) return;
    const { problem, report } = solved;
    const { weights } = store.settings;
    const isExact = weights.join() === problem.weights.join();
    const view = { size: isExact ? SIZES.sharp : SIZES.draft };
    const [moved, faded] = await Promise.all([
      ask((worker) => worker.draw(view, isExact ? undefined : weights)),
      ask((worker) => worker.drawAverage(view, weights)),
    ]);
    putPixels(element("#barycentre", HTMLCanvasElement), moved);
    putPixels(element("#average", HTMLCanvasElement), faded);
    const verdict = report.converged ? `in ${duration(report.seconds)}` : "did not settle";
    setText("#blend-status", isExact ? verdict : "a quick estimate");
    setList("#blend-notes", [...notesOnPhotos(Object.values(problem.pictures)), ...report.notes]);
  };

  const finish = (isSolved: boolean): void => {
    if (isSolved) return;
    setText("#blend-status", "not solved");
    setList("#blend-notes", []);
  };

  const savePng = async (): Promise<Saved> => [
    await toPng(canvasOf(await ask((worker) => worker.draw({ size: SIZES.saved })))),
    "brenier-blend.png",
  ];
  const saveArray = async (): Promise<Saved> => [await ask((worker) => worker.npy()), "brenier-blend.npy"];
  return {
    solve,
    draw,
    finish,
    live,
    save: (kind) => (kind === "png" ? savePng() : kind === "npy" ? saveArray() : undefined),
  };
}
