/** A photo in another's colours, beside both clouds of colours. */

import type { LiveValues } from "../../../app/runner";
import { isPhoto } from "../../../pictures/names";
import type { PictureKey, RecolourReport, Triple } from "../../../protocol/types";
import { putPixels } from "../../../ui/dom";
import { percent } from "../../../ui/format";
import { canvasOf, toPng } from "../../../ui/png";
import { drawCube, sampleColours } from "./colour-cube";
import type { Figure, Tools } from "./figure";
import { frame, opener, pane, picker, picture, row, saver, slider, turnableFrame } from "./widgets";

const [PREVIEW_SIZE, THUMBNAIL_SIZE] = [1280, 400];

export function colourFigure(tools: Tools): Figure {
  const { store, solver, pictures } = tools;
  const live: LiveValues = {};
  const [result, cube] = [picture("The recoloured picture"), picture("Both clouds of colours in a cube")];
  const [own, other] = [picture("The picture as it was"), picture("The picture whose colours it gets")];
  const [turnable, otherPane] = [
    turnableFrame(store, "The cube of colours", cube),
    pane("Rings: the other photo", frame(other), "small target"),
  ];
  otherPane.dataset.takes = "target";
  let solved:
    | { report: RecolourReport; before: ImageData; after: ImageData; starts: Triple[]; goal: Triple[]; time?: number }
    | undefined;
  let dots: Triple[] = [];

  const solve = async (): Promise<boolean> => {
    const [key, like]: [PictureKey, PictureKey] = [
      `sample ${store.settings.sample}`,
      `target ${store.settings.target}`,
    ];
    solved = undefined;
    for (const needed of [key, like]) await pictures.provide(needed);
    const report = await solver.ask(({ points }) => points.recolour(key, like));
    if (!report) return false;
    const [before, after, thumbnail] = await Promise.all([
      solver.ask(({ points }) => points.drawRecoloured(0, PREVIEW_SIZE)),
      solver.ask(({ points }) => points.drawRecoloured(1, PREVIEW_SIZE)),
      solver.ask(({ transport }) =>
        transport.draw({ picture: like, isSolid: false }, { size: THUMBNAIL_SIZE, time: 0 }),
      ),
    ]);
    putPixels(own, before);
    putPixels(other, thumbnail);
    [solved, window.brenier.report] = [
      { report, before, after, starts: sampleColours(before), goal: sampleColours(thumbnail) },
      report,
    ];
    return true;
  };
  const draw = async (): Promise<void> => {
    if (!solved) return;
    const [shown, { time, turn }] = [solved, store.settings];
    const { report, before, after, starts, goal } = shown;
    if (shown.time !== time) {
      const now = new ImageData(before.width, before.height);
      for (let index = 0; index < now.data.length; index++)
        now.data[index] = (1 - time) * (before.data[index] ?? 0) + time * (after.data[index] ?? 0);
      putPixels(result, now);
      dots = sampleColours(now);
      const difference = await solver.ask(({ points }) => points.colourDifference(time));
      // Below half a level, the share would be one of rounding.
      const left = report.difference_before < 0.5 ? "none" : percent(difference / report.difference_before);
      Object.assign(live, { before: report.difference_before.toFixed(1), left });
      shown.time = time;
    }
    drawCube(cube, turn, starts, dots, goal);
  };
  const isOffered = (name: string): boolean => isPhoto(name) || name === "own";
  const save = async (): Promise<Blob> =>
    toPng(canvasOf(await solver.ask(({ points }) => points.drawRecoloured(store.settings.time))));
  return {
    panes: [
      pane("Result", frame(result)),
      pane("The colours", turnable),
      pane("Dots: the picture", frame(own), "small source"),
      otherPane,
    ],
    controls: [
      row(
        slider("Share of the way", "time", [0, 1, 0.01]),
        saver(tools, "Save PNG", "brenier-recoloured.png", () => solved !== undefined, save),
      ),
      row(picker("The picture", "sample", isOffered), opener("Open a picture", "#picture")),
      row(picker("In the colours of", "target", isOffered), opener("Open another", "#target-picture")),
    ],
    solve,
    draw,
    live,
    notes: () => solved?.report.notes ?? [],
  };
}
