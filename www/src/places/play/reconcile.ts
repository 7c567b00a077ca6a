/** The rules that keep the stage's settings from contradicting each other. */

import type { Setup } from "../../work/setup";
import { hasSlices } from "../../work/slots";
import { isInSpace, KEYS, type Settings } from "./problem";

const TOOLS_MODES: Partial<Record<Settings["tool"], Settings["mode"]>> = {
  paint: "mass",
  draw: "shape",
  erase: "shape",
};

/** Where settings conflict, those that were just chosen win. */
export function reconciled(next: Setup<Settings>, before: Setup<Settings>, change: Partial<Settings>): Settings {
  const { settings } = next;
  let { mode, onto, centre, cells } = settings;
  if (onto === "picture" && mode === "free") {
    if (change.onto) mode = "mass";
    else onto = "disc";
  }
  if (hasSlices(next, "sample")) onto = onto === "disc" ? "ball" : onto === "square" ? "cube" : onto;
  if (onto !== "ball" && onto !== "cube") centre = centre.slice(0, 2);
  if (!change.centre && (onto === "disc" || onto === "ball") && Math.hypot(...centre) >= 1)
    centre = KEYS.centre.initial;
  // A count that suits one solver or dimension is far off for another.
  const isSolid = isInSpace({ ...next, settings: { ...settings, onto } });
  if (!("cells" in change) && (mode !== before.settings.mode || isSolid !== isInSpace(before))) cells = null;
  const rival = mode === "free" && onto === "disc" ? settings.rival : "none";
  const tool = (TOOLS_MODES[settings.tool] ?? mode) === mode ? settings.tool : "point";
  const inFreeMovement = {
    solver: "auto",
    blur: null,
    show: settings.show === "mass" ? "picture" : settings.show,
  } as const;
  return { ...settings, ...(mode === "free" && inFreeMovement), mode, onto, centre, cells, rival, tool };
}
