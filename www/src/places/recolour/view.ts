/** A photo in another's colours, beside both clouds of colours. */

import { type Figure, figureOf } from "../../export/figure";
import { frame, pane, picker, picture, slider, taking, turnableFrame } from "../../figures/widgets";
import { SIDES } from "../../pictures/decode";
import type { RecolourReport, Triple } from "../../protocol/types";
import type { LiveValues, Tools, View } from "../../shell/place";
import { putPixels } from "../../ui/dom";
import { percent } from "../../ui/format";
import { groundOf, outlineTones, suitGround } from "../../ui/grounds";
import { canvasOf } from "../../ui/png";
import { drawCube, sampleColours } from "./colour-cube";
import type { Problem, Settings } from "./problem";
import type RecolourWorker from "./worker";

const SIZES = { preview: 1280, thumbnail: 400 };

interface Solved {
  report: RecolourReport;
  before: ImageData;
  after: ImageData;
  starts: Triple[];
  goal: Triple[];
  /** Solves it anew for the photo at its full size, while the worker has it only for a working copy. */
  enlarge?: () => Promise<unknown>;
  /** The time on show, and the colours then. */
  shown?: { time: number; dots: Triple[] };
}

function partway({ before, after }: Solved, time: number): ImageData {
  const now = new ImageData(before.width, before.height);
  for (let index = 0; index < now.data.length; index++)
    now.data[index] = (1 - time) * (before.data[index] ?? 0) + time * (after.data[index] ?? 0);
  return now;
}

export function recolourView({ store, solver, pictures }: Tools<Settings>): View<Problem> {
  const ask = solver.part<RecolourWorker>("places/recolour");
  const live: LiveValues = {};
  const result = picture("The recoloured picture");
  const cube = picture("Both clouds of colours in a cube");
  const own = picture("The picture as it was");
  const other = picture("The picture whose colours it gets");
  const resultFrame = frame(result);
  const ownFrame = frame(own);
  const otherFrame = frame(other);
  let solved: Solved | undefined;

  const solve = async (problem: Problem): Promise<boolean> => {
    const { sample, target } = await pictures.provide(problem);
    const report = await ask((worker) => worker.solve(sample.key, target.key));
    if (!report) return false;
    const [before, after, thumbnail] = await Promise.all([
      ask((worker) => worker.draw(0, SIZES.preview)),
      ask((worker) => worker.draw(1, SIZES.preview)),
      solver.ask(({ sources }) =>
        sources.draw({ picture: target.key, isSolid: false }, { size: SIZES.thumbnail, time: 0 }),
      ),
    ]);
    putPixels(own, before);
    putPixels(other, thumbnail);
    suitGround(resultFrame, [...outlineTones(before), ...outlineTones(after)]);
    suitGround(ownFrame, outlineTones(before));
    suitGround(otherFrame, outlineTones(thumbnail, target.halfSides));
    solved = { report, before, after, starts: sampleColours(before), goal: sampleColours(thumbnail) };
    if (sample.fullSide)
      solved.enlarge = async () => {
        const { key } = await pictures.inFull("sample", problem.sample);
        return ask((worker) => worker.solve(key, target.key));
      };
    window.brenier.report = report;
    return true;
  };

  const draw = async (): Promise<void> => {
    if (!solved) return;
    const { time, turn } = store.settings;
    const { report, starts, goal } = solved;
    if (solved.shown?.time !== time) {
      const now = partway(solved, time);
      putPixels(result, now);
      const difference = await ask((worker) => worker.difference(time));
      // Below half a level, the share would be one of rounding.
      const left = report.difference_before < 0.5 ? "none" : percent(difference / report.difference_before);
      Object.assign(live, { before: report.difference_before.toFixed(1), left });
      solved.shown = { time, dots: sampleColours(now) };
    }
    drawCube(cube, turn, starts, solved.shown.dots, goal);
  };

  const figure = async (size?: number): Promise<Figure> => {
    const own = solved;
    if (own?.enlarge && (size ?? Infinity) > SIDES.copy && (await own.enlarge())) own.enlarge = undefined;
    // The library only halves a picture, so it is asked for one that is no smaller than wanted.
    const pixels = await ask((worker) => worker.draw(store.settings.time, size && 2 * size));
    return figureOf(canvasOf(pixels), groundOf(resultFrame));
  };
  const panes = [
    pane("Result", resultFrame),
    pane("The colours", turnableFrame(store, "The cube of colours", cube)),
    taking("sample", pane("Dots: the picture", ownFrame, "small source")),
    taking("target", pane("Rings: the other", otherFrame, "small target")),
  ];
  const controls = [
    slider("Share of the way", "time", [0, 1, 0.01]),
    picker("The picture", "sample"),
    picker("In the colours of", "target"),
  ];
  return {
    parts: { panes, controls },
    solve,
    draw,
    live,
    notes: () => solved?.report.notes ?? [],
    figure,
    fileName: () => "recoloured",
  };
}
