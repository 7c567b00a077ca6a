/** The rules that keep the settings from contradicting each other. */

import type { Role } from "../protocol/types";
import { DEFAULTS, type Settings, VOLUMES } from "./settings";

/** The user's own files, which no link can hold. */
export type OwnFiles = Partial<Record<Role, { name: string; hasSlices: boolean }>>;

const TOOLS_MODES: Partial<Record<Settings["tool"], Settings["mode"]>> = {
  paint: "mass",
  draw: "shape",
  erase: "shape",
};

function isVolume(sample: string): boolean {
  return VOLUMES.some((volume) => volume === sample);
}

export function hasSlices(role: Role, settings: Settings, own: OwnFiles): boolean {
  return settings[role] === "own" ? (own[role]?.hasSlices ?? false) : isVolume(settings[role]);
}

export function isSolid(settings: Settings, own: OwnFiles): boolean {
  if (settings.onto !== "picture") return settings.onto === "ball" || settings.onto === "cube";
  return hasSlices("sample", settings, own) || hasSlices("target", settings, own);
}

/** Where settings conflict, those that were just chosen win. `wasSolid` is the state before, files included. */
export function reconciled(before: Settings, wasSolid: boolean, change: Partial<Settings>, own: OwnFiles): Settings {
  const settings = { ...before, ...change };
  let { mode, onto, centre, cells } = settings;
  if (onto === "picture" && mode === "free") {
    if (change.onto) mode = "mass";
    else onto = "disc";
  }
  if (hasSlices("sample", settings, own)) onto = onto === "disc" ? "ball" : onto === "square" ? "cube" : onto;
  if (onto !== "ball" && onto !== "cube") centre = centre.slice(0, 2);
  if (!change.centre && (onto === "disc" || onto === "ball") && Math.hypot(...centre) >= 1) centre = DEFAULTS.centre;
  // A count that suits one solver or dimension is far off for another.
  if (!("cells" in change) && (mode !== before.mode || isSolid({ ...settings, onto }, own) !== wasSolid)) cells = null;
  const rival = mode === "free" && onto === "disc" ? settings.rival : "none";
  const tool = (TOOLS_MODES[settings.tool] ?? mode) === mode ? settings.tool : "point";
  const inFreeMovement = {
    solver: "auto",
    blur: null,
    show: settings.show === "mass" ? "picture" : settings.show,
  } as const;
  return { ...settings, ...(mode === "free" && inFreeMovement), mode, onto, centre, cells, rival, tool };
}
