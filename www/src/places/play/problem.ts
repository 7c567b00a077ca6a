/** The keys of the stage, and the transport that they pose. */

import type { Recipe } from "../../pictures/recipe";
import { LIBRARY } from "../../protocol/constants";
import type { Onto, TransportProblem } from "../../protocol/types";
import type { Motion } from "../../render/camera";
import { type Overlay, OVERLAYS } from "../../render/overlays";
import type { Hand } from "../../shell/place";
import { picture, SHAPE_KEYS, time, turn, WEIGHING_KEYS, zoom } from "../../work/keys";
import { everyName, flag, number, numbers, oneOf, optional, someOf, type Values, whole } from "../../work/setting";
import type { Setup } from "../../work/setup";
import { hasSlices, recipeOf } from "../../work/slots";

/** While a brush or a pen moves, the solver gets at most so many cells along a side. */
const DRAFT_CELLS = 80;

export const KEYS = {
  sample: picture("chelsea"),
  onto: oneOf("disc", ...everyName<Onto>({ disc: true, square: true, ball: true, cube: true }), "picture"),
  target: picture("coffee"),
  ...WEIGHING_KEYS,
  ...SHAPE_KEYS,
  centre: numbers([0, 0], 1, "x,y or x,y,z, each from −1 to 1", ({ length }) => length === 2 || length === 3),
  rounds: optional(whole(1, 1, 1000)),
  solver: oneOf("auto", "spline", "sinkhorn"),
  blur: optional(number(1, 1e-9, 1000)),
  cells: optional(whole(1, 1, 4096)),
  turn,
  cut: number(LIBRARY.defaults.view.cut, 0, 1),
  zoom,
  "see-through": number(0.5, 0, 1),
  fill: oneOf("faces", "stack"),
  time,
  show: oneOf("picture", "mass", "flow", "area", "potential"),
  relight: flag(true),
  overlays: someOf(...(Object.keys(OVERLAYS) as Overlay[])),
  tool: oneOf("point", "mark", "paint", "draw", "erase"),
  region: numbers([], 3, "x,y,radius, or nothing", ({ length }) => length === 0 || length === 3),
  rival: oneOf("none", "concentric", "knothe", "turned"),
  angle: number(15, -180, 180),
};

export type Settings = Values<typeof KEYS>;

export interface Problem {
  /** There is a target only onto a picture. */
  pictures: { sample: Recipe; target?: Recipe };
  transport: Omit<TransportProblem, "sample" | "target">;
  isSolid: boolean;
  /** Whether it is solved coarsely, to keep up with a hand. */
  isDraft: boolean;
}

/** Whether the transport is in 3D. */
export function isInSpace(setup: Setup<Settings>): boolean {
  const { onto } = setup.settings;
  if (onto !== "picture") return onto === "ball" || onto === "cube";
  return hasSlices(setup, "sample") || hasSlices(setup, "target");
}

/** Whether a solid has the picture on every face, and so has no inside to look into. */
export function hasFaces(setup: Setup<Settings>): boolean {
  const { fill, mode, show } = setup.settings;
  return fill === "faces" && mode === "free" && show === "picture" && !hasSlices(setup, "sample");
}

/** Whether the result's tones follow its mass. */
export function isRelit(setup: Setup<Settings>): boolean {
  const { relight, show, mode, onto } = setup.settings;
  return relight && show === "picture" && mode === "mass" && onto === "picture" && !isInSpace(setup);
}

/** Of the result. */
export function motionOf(
  { time, turn, cut, zoom, "see-through": see_through, show }: Settings,
  faces: boolean,
): Motion {
  const inside = faces
    ? ({ fill: "faces", cut: 0, see_through: 0 } as const)
    : ({ fill: "stack", cut, see_through } as const);
  // The mass itself is drawn on a ground of its own, and a potential's surfaces stand in their box.
  return { time, turn: [turn[0] ?? 0, turn[1] ?? 0], zoom, shadow: show !== "mass" && show !== "potential", ...inside };
}

export function problem(setup: Setup<Settings>, { isHurried }: Hand<Settings>): Problem {
  const { onto, mode, centre, rounds, contrast, heavy, "empty-below": empty_below, solver, blur } = setup.settings;
  const asked = setup.settings.cells;
  const cells = isHurried ? Math.min(asked ?? Infinity, DRAFT_CELLS) : asked;
  const recipe = (slot: string): Recipe => recipeOf(setup, slot, mode === "mass");
  return {
    pictures: { sample: recipe("sample"), ...(onto === "picture" && { target: recipe("target") }) },
    transport: { onto, mode, centre, rounds, contrast, heavy, empty_below, solver, blur, cells },
    isSolid: isInSpace(setup),
    isDraft: isHurried,
  };
}
