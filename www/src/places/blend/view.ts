import { type Figure, figureOf, USUAL_SIDE } from "../../export/figure";
import { notesOnPhotos } from "../../figures/shapes";
import type { BlendReport, PictureKey } from "../../protocol/types";
import { AS_SHAPE } from "../../protocol/weighing";
import { Thumbnails } from "../../render/thumbnails";
import type { LiveValues, Saved, Tools, View } from "../../shell/place";
import { all, contextOf, element, putPixels, setList, setText } from "../../ui/dom";
import { duration } from "../../ui/format";
import { groundOf, outlineTones, suitGround } from "../../ui/grounds";
import { clamp } from "../../ui/numbers";
import { canvasOf } from "../../ui/png";
import { type Corner, CORNERS, type Problem, type Settings } from "./problem";
import { connectTriangle } from "./triangle";
import type BlendWorker from "./worker";

const SIZES = { least: 256, most: 1600, draft: 400, thumbnail: 160 };
const WORDS: Record<Corner, string> = { first: "Top", second: "Left", third: "Right" };

/** A photo is denser where it is brighter, so its thin parts must look dark, as they would behind a white shape. */
const AS_WHITE = [255];

/** Each shape gets a ground of its own, and so does the blend. The average shows them all at once. */
function suitGrounds(blend: ImageData, { pictures, weights }: Problem): void {
  const arePhotos = CORNERS.map((corner) => "tonesOf" in pictures[corner]);
  const corners = all("#triangle canvas", HTMLCanvasElement).flatMap((canvas, index) => {
    const tones = outlineTones(contextOf(canvas).getImageData(0, 0, canvas.width, canvas.height));
    suitGround(canvas, arePhotos[index] ? AS_WHITE : tones);
    return weights[index] ? tones : [];
  });
  const hasPhoto = arePhotos.some((isPhoto, index) => isPhoto && weights[index]);
  suitGround(element(".frame:has(#barycentre)", HTMLElement), hasPhoto ? AS_WHITE : outlineTones(blend));
  suitGround(element(".frame:has(#average)", HTMLElement), hasPhoto ? AS_WHITE : corners);
}

export function blendView({ store, solver, pictures, redraw }: Tools<Settings>): View<Problem> {
  const ask = solver.part<BlendWorker>("places/blend");
  const thumbnails = new Thumbnails(solver);
  const live: LiveValues = {};
  let solved: { problem: Problem; report: BlendReport } | undefined;
  const result = element("#barycentre", HTMLCanvasElement);
  const average = element("#average", HTMLCanvasElement);
  connectTriangle(store);
  new ResizeObserver(redraw).observe(element("#blend figure:nth-child(2) .frame", HTMLElement));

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
    const { weights, "blend-blur": blur } = store.settings;
    const isExact = weights.join() === problem.weights.join();
    const sizeOf = ({ clientWidth }: HTMLElement): number =>
      clamp(Math.round(clientWidth * devicePixelRatio), SIZES.least, store.isDragging ? SIZES.draft : SIZES.most);
    const [moved, faded] = await Promise.all([
      ask((worker) => worker.draw(sizeOf(result), weights, blur)),
      ask((worker) => worker.drawAverage(sizeOf(average), weights)),
    ]);
    putPixels(result, moved);
    putPixels(average, faded);
    if (!store.isDragging) suitGrounds(moved, problem);
    const verdict = report.converged ? `in ${duration(report.seconds)}` : "did not settle";
    setText("#blend-status", isExact ? verdict : "a quick estimate");
    setList("#blend-notes", [...notesOnPhotos(Object.values(problem.pictures)), ...report.notes]);
  };

  const finish = (isSolved: boolean): void => {
    if (isSolved) return;
    setText("#blend-status", "not solved");
    setList("#blend-notes", []);
  };

  const figure = async (size = USUAL_SIDE): Promise<Figure> => {
    const { weights, "blend-blur": blur } = store.settings;
    const pixels = await ask((worker) => worker.draw(size, weights, blur));
    return figureOf(canvasOf(pixels), groundOf(element(".frame:has(#barycentre)", HTMLElement)));
  };
  const saveArray = async (): Promise<Saved> => [
    await ask((worker) => worker.npy(store.settings["blend-blur"])),
    "brenier-blend.npy",
  ];
  return { solve, draw, finish, live, figure, save: (kind) => (kind === "npy" ? saveArray() : undefined) };
}
