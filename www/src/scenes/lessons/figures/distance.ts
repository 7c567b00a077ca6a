/** One shape slides past another, over the curves of two ways to compare them. */

import type { LiveValues } from "../../../app/runner";
import { limitsOf, parseSetting } from "../../../app/settings";
import type { Density, PictureKey, Plan, Point } from "../../../protocol/types";
import { makeSvg } from "../../../ui/dom";
import { onDrag } from "../../../ui/pointer";
import { wholePercent } from "../../../ui/shares";
import type { Figure, Tools } from "./figure";
import { dot, label, pathThrough, route } from "./marks";
import { at, sum } from "./numbers";
import { frame, opener, pane, picker, row, sheet, slider } from "./widgets";

const AS_SHAPE = { is_shape: true };
/** Each shape is so many points of equal mass. */
const POINTS = 250;
/** Along a side of a shape's frame, which is 2 wide. */
const PIXELS = 80;
const [, FARTHEST = 0] = limitsOf("shift") ?? [];
const REACH = FARTHEST + 1.1;
const SHIFTS = Array.from({ length: 25 }, (_, index) => FARTHEST * (index / 12 - 1));
/** Where the shapes' middles and the charts' feet lie on the sheet, and how tall a chart is. */
const [SHAPES_AT, PIXELS_AT, DISTANCE_AT, TALL] = [2.8, -0.75, -3.75, 1.7];

interface Shape {
  sites: Point[];
  radius: number;
  pixels: Float64Array;
}

/** Masses that sum to 1, on the frame's pixels. */
function inFrame({ shape: [columns, rows], values }: Density, [width, height]: Point): Float64Array {
  const pixels = new Float64Array(PIXELS ** 2);
  // Sampled more finely than either grid, so that no pixel is passed over.
  const samples = 8 * PIXELS;
  const index = (sample: number, half: number, count: number): number =>
    Math.floor((((2 * sample + 1) / samples - 1) / half + 1) * (count / 2));
  for (let up = 0; up < samples; up++)
    for (let across = 0; across < samples; across++) {
      const [column, row, pixel] = [
        index(across, width, columns),
        index(up, height, rows),
        (up >> 3) * PIXELS + (across >> 3),
      ];
      if (column >= 0 && column < columns) pixels[pixel] = (pixels[pixel] ?? 0) + (values[row * columns + column] ?? 0);
    }
  const total = sum([...pixels]) || 1;
  return pixels.map((mass) => mass / total);
}

/** The share of the mass that the shapes do not have in common. */
function pixelDifference(moving: Shape, fixed: Shape, shift: number): number {
  const columns = Math.round((shift * PIXELS) / 2);
  const common = moving.pixels.reduce((total, mass, pixel) => {
    const column = (pixel % PIXELS) + columns;
    return total + (column >= 0 && column < PIXELS ? Math.min(mass, fixed.pixels[pixel + columns] ?? 0) : 0);
  }, 0);
  return Math.max(0, 1 - common);
}

function shifted({ sites }: Shape, right: number, up = 0): Point[] {
  return sites.map(([x, y]) => [x + right, y + up]);
}

function chart(title: string, tone: string, foot: number, most: number, curve: Point[], now: Point): SVGElement[] {
  const place = ([shift, value]: Point): Point => [shift, foot + (TALL * value) / most];
  return [
    label([0, foot + TALL + 0.4], tone, title, 0.32),
    route([-FARTHEST, foot], [FARTHEST, foot], "faint", 0.02),
    makeSvg("path", { class: `${tone} curve`, d: pathThrough(curve.map(place)) }),
    route(place([now[0], 0]), place(now), tone, 0.02),
    dot(place(now), tone, 0.11),
  ];
}

export function distanceFigure({ store, solver, pictures }: Tools): Figure {
  const [live, drawing] = [
    {} as LiveValues,
    sheet("Two shapes, and two curves of how they differ as one slides", REACH),
  ];
  const surface = frame(drawing);
  surface.classList.add("slidable");
  onDrag(surface, surface, {
    isEnabled: () => true,
    move: (_, [x]) => store.drag({ shift: Math.round(20 * Math.max(-FARTHEST, Math.min(FARTHEST, REACH * x))) / 20 }),
    end: () => store.set({}),
  });
  let solved: { moving: Shape; fixed: Shape; distances: Point[]; differences: Point[] } | undefined;

  const shapeOf = async (key: PictureKey): Promise<Shape | undefined> => {
    const { halfSides } = await pictures.provide(key);
    const report = await solver.ask(({ points }) => points.stipple(key, AS_SHAPE, POINTS));
    const density = await solver.ask(({ transport }) => transport.density(key, AS_SHAPE));
    return report && { sites: report.sites, radius: report.radius, pixels: inFrame(density, halfSides) };
  };
  const planFor = (moving: Shape, fixed: Shape, shift: number): Promise<Plan> =>
    solver.ask(({ points }) => points.plan({ sources: shifted(moving, shift), targets: fixed.sites }));
  const distanceOf = ({ cost }: Plan): number => Math.sqrt(2 * cost);

  const solve = async (): Promise<boolean> => {
    const { first, second } = store.settings;
    solved = undefined;
    const [fixed, moving] = [await shapeOf(`sample ${first}`), await shapeOf(`sample ${second}`)];
    if (!fixed || !moving) return false;
    const distances = await Promise.all(
      SHIFTS.map(async (shift): Promise<Point> => [shift, distanceOf(await planFor(moving, fixed, shift))]),
    );
    const shifts = Array.from({ length: 121 }, (_, index) => FARTHEST * (index / 60 - 1));
    solved = {
      moving,
      fixed,
      distances,
      differences: shifts.map((shift) => [shift, pixelDifference(moving, fixed, shift)]),
    };
    return true;
  };
  const draw = async (): Promise<void> => {
    if (!solved) return;
    const [{ moving, fixed, distances, differences }, { shift }] = [solved, store.settings];
    const plan = await planFor(moving, fixed, shift);
    const [distance, difference] = [distanceOf(plan), pixelDifference(moving, fixed, shift)];
    const [starts, ends] = [shifted(moving, shift, SHAPES_AT), shifted(fixed, 0, SHAPES_AT)];
    drawing.replaceChildren(
      ...plan.shipments
        .filter(({ from }) => from % 20 === 0)
        .map(({ from, to }) => route(at(starts, from), at(ends, to), "best wide", 0.02)),
      ...ends.map((place) => dot(place, "target", fixed.radius)),
      ...starts.map((place) => dot(place, "source", moving.radius)),
      ...chart("Difference of pixels", "fault", PIXELS_AT, 1, differences, [shift, difference]),
      ...chart("Wasserstein distance", "best", DISTANCE_AT, Math.max(...distances.map(([, own]) => own)), distances, [
        shift,
        distance,
      ]),
    );
    Object.assign(live, { distance: distance.toFixed(2), difference: wholePercent(difference) });
  };
  const isOffered = (name: string): boolean => parseSetting("first", name) !== undefined;
  return {
    panes: [pane("Drag sideways", surface)],
    controls: [
      slider("Slide by", "shift", [-FARTHEST, FARTHEST, 0.05]),
      row(
        picker("Sliding", "second", isOffered),
        picker("Fixed", "first", isOffered),
        opener("Open a shape", "#picture"),
      ),
    ],
    solve,
    draw,
    live,
  };
}
