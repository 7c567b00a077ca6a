/** Four Laguerre cells to balance by hand, or a stipple of the same picture. */

import type { LiveValues } from "../../../app/runner";
import { showNotice } from "../../../app/status";
import { isPhoto } from "../../../pictures/names";
import type { Cells, PictureKey, Point, StippleReport, Weighing } from "../../../protocol/types";
import { makeSvg, putPixels } from "../../../ui/dom";
import { duration, percent } from "../../../ui/format";
import { canvasOf, toPng } from "../../../ui/png";
import { wholePercent } from "../../../ui/shares";
import type { Figure, Tools } from "./figure";
import { dot, label, pathThrough } from "./marks";
import { at, sum } from "./numbers";
import { BAKERY_NAMES } from "./town";
import {
  button,
  check,
  choice,
  frame,
  listSliders,
  opener,
  pane,
  picker,
  picture,
  row,
  saver,
  sheet,
  slider,
  when,
} from "./widgets";

/** In the picture's half-sides. */
const SITES: Point[] = [
  [-0.7, 0.55],
  [0.05, 0.3],
  [-0.3, -0.55],
  [0.45, -0.3],
];
/** A hand is near enough when each cell is within this share of all the mass. */
const NEAR = 0.02;
const [PHOTO_SIZE, STIPPLE_SIZE] = [720, 1400];

function borders(outlines: Point[][], className: string): SVGElement {
  return makeSvg("path", {
    class: className,
    d: outlines.map((own) => (own.length > 0 ? `${pathThrough(own)}Z` : "")).join(""),
  });
}

export function cellsFigure(tools: Tools): Figure {
  const { store, solver, pictures } = tools;
  const live: LiveValues = {};
  const [canvas, marks] = [picture("The picture, or its stipple"), sheet("The cells and their sites", 1)];
  let solved: { sites: Point[]; cells: Cells } | { report: StippleReport; outlines?: SVGElement } | undefined;
  let shownPhoto = "";

  const problem = (): [PictureKey, Weighing] => {
    const { sample, mode, contrast, heavy, "empty-below": empty_below } = store.settings;
    return [`sample ${sample}`, { contrast, heavy, empty_below, is_shape: mode === "shape" }];
  };
  const solve = async (): Promise<boolean> => {
    const [[key, weighing], { points: count, "cell-weights": weights }] = [problem(), store.settings];
    solved = undefined;
    const { halfSides } = await pictures.provide(key);
    if (count) {
      const report = await solver.ask(({ points }) => points.stipple(key, weighing, count));
      if (!report) return false;
      putPixels(canvas, await solver.ask(({ points }) => points.drawStipple(STIPPLE_SIZE)));
      [solved, shownPhoto, window.brenier.report] = [{ report }, "", report];
      return true;
    }
    const sites = SITES.map(([x, y]): Point => [x * halfSides[0], y * halfSides[1]]);
    const cells = await solver.ask(({ points }) => points.cells(key, weighing, sites, weights));
    const photo = JSON.stringify([key, pictures.edition]);
    if (shownPhoto !== photo)
      putPixels(
        canvas,
        await solver.ask(({ transport }) =>
          transport.draw({ picture: key, isSolid: false }, { size: PHOTO_SIZE, time: 0 }),
        ),
      );
    [solved, shownPhoto] = [{ sites, cells }, photo];
    return true;
  };

  const drawByHand = (sites: Point[], { outlines, masses, cost }: Cells): void => {
    const shares = masses.map(wholePercent);
    marks.replaceChildren(
      borders(outlines, "casing"),
      borders(outlines, "border"),
      ...sites.flatMap(([x, y], index) => [
        dot([x, y], "target ringed", 0.05),
        label([x, y], "inverse", at(BAKERY_NAMES, index), 0.07),
        label([x, y - 0.11], "on-photo", at(shares, index), 0.085),
      ]),
    );
    const isNear = masses.every((mass) => Math.abs(mass - 1 / masses.length) <= NEAR);
    const verdict = isNear ? "Well balanced: no other way to share the mass like this is cheaper." : "";
    Object.assign(live, { masses: shares.join(", "), cost: cost.toFixed(4), verdict });
  };
  const draw = async (): Promise<void> => {
    const shown = solved;
    if (shown && "cells" in shown) drawByHand(shown.sites, shown.cells);
    if (!shown || "cells" in shown) return;
    const { outlines } = store.settings;
    if (outlines) shown.outlines ??= borders(await solver.ask(({ points }) => points.stippleOutlines()), "border fine");
    marks.replaceChildren(...(outlines && shown.outlines ? [shown.outlines] : []));
    const { sites, mass_error, seconds } = shown.report;
    Object.assign(live, {
      points: String(sites.length),
      error: percent(Math.max(mass_error, 1e-4)),
      seconds: duration(seconds),
    });
  };

  const balance = async (): Promise<void> => {
    await tools.settled();
    if (!solved || !("sites" in solved)) return;
    const { sites } = solved;
    const { weights, converged } = await solver.ask(({ points }) => points.cells(...problem(), sites));
    store.set({ "cell-weights": weights.map((weight) => Number((weight - sum(weights) / weights.length).toFixed(4))) });
    if (!converged) showNotice("The solver did not converge. These are its last weights.");
  };
  const isStippled = (): boolean => solved !== undefined && "report" in solved;
  const title = (): string =>
    store.settings.sample === "own" ? (store.own.sample?.name ?? "") : store.settings.sample;
  const names = SITES.map((_, index) => `Site ${at(BAKERY_NAMES, index)}`);
  return {
    panes: [pane("The picture's mass, cut into cells", frame(canvas, marks))],
    controls: [
      when("few", listSliders(store, "cell-weights", "target", names, [-0.6, 0.6, 0.01])),
      when("few", row(button("Let the solver balance them", () => balance().catch(showNotice)))),
      when("many", row(slider("Dots", "points", [100, 20_000, 100]), check("Show the cells", "outlines"))),
      row(
        opener("Open a picture", "#picture"),
        picker("Or an example", "sample", (name) => isPhoto(name) || ["own", "word", "gaussian"].includes(name)),
        choice("The mass is", "heavy", { light: "Bright", dark: "Dark" }),
      ),
      when(
        "many",
        row(
          saver(tools, "Save SVG", "brenier-stipple.svg", isStippled, () =>
            solver.ask(({ points }) => points.stippleSvg(title())),
          ),
          saver(tools, "Save PNG", "brenier-stipple.png", isStippled, async () =>
            toPng(canvasOf(await solver.ask(({ points }) => points.drawStipple()))),
          ),
        ),
      ),
    ],
    solve,
    draw,
    live,
    notes: () => (solved && "report" in solved ? solved.report.notes : []),
  };
}
