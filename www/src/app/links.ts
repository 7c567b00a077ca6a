/** Settings as the part of an address after the #. */

import { DEFAULTS, formatSetting, isSettingName, parseSetting, type Settings } from "./settings";

/** Each lesson's prepared state. Its link holds only what differs from that. */
const LESSONS: Partial<Record<NonNullable<Settings["lesson"]>, Partial<Settings>>> = {
  prices: { turn: [-15, 35] },
  // Free movement has no blur.
  sinkhorn: { mode: "mass", blur: 0.2 },
  cells: { mode: "mass", contrast: Infinity },
  distance: { second: "star" },
  blend: { second: "gaussian", third: "tilted-gaussian", weights: [0, 1, 1] },
  colour: { sample: "rocket", turn: [-40, -20] },
  cheapest: { rival: "concentric", overlays: ["grid"] },
  brenier: { show: "potential", overlays: ["arrows", "contours"] },
  mass: { mode: "mass", sample: "rocket", tool: "paint" },
  shapes: { mode: "shape", sample: "disc", onto: "picture", target: "dumbbell", bridge: 1, time: 0.6, tool: "draw" },
  ball: { onto: "ball", sample: "coffee", cut: 0.25, "see-through": 0 },
  centre: { rounds: 1, overlays: ["grid"] },
};

/** From the usual side one would look along the helix's axis. */
const TURNS: Partial<Record<string, number[]>> = { helix: [-70, 15] };

/** What a link with this lesson and this picture means by the keys that it lacks. */
export function baseOf({ lesson = null, sample = "chelsea" }: Partial<Settings>): Settings {
  return { ...DEFAULTS, turn: TURNS[sample] ?? DEFAULTS.turn, ...(lesson && LESSONS[lesson]), lesson };
}

/** What a link says, and the parts of it that could not be read. */
export function fromHash(hash: string): { given: Partial<Settings>; unread: string[] } {
  const given: Partial<Settings> = {};
  const unread: string[] = [];
  // A plus belongs to a formula, and is no space.
  for (const [name, text] of new URLSearchParams(hash.replace(/^#/, "").replaceAll("+", "%2B"))) {
    const parsed = isSettingName(name) ? parseSetting(name, text) : undefined;
    if (parsed) Object.assign(given, parsed);
    else unread.push(text ? `${name}=${text}` : name);
  }
  return { given, unread };
}

export function toHash(settings: Settings): string {
  const base = { ...baseOf(settings), lesson: null };
  const changed = Object.keys(DEFAULTS)
    .filter(isSettingName)
    .filter((name) => formatSetting(settings, name) !== formatSetting(base, name));
  return `#${changed.map((name) => `${name}=${encodeURIComponent(formatSetting(settings, name)).replaceAll("%2C", ",")}`).join("&")}`;
}
