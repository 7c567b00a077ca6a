/** Thousands of actions in all places. Each place's keys come from the list, so a new one is walked through too. */

import { expect, test } from "vitest";

import { PICTURE_NAMES } from "../../src/pictures/examples";
import { packed } from "../../src/work/archive";
import { slotKeysOf } from "../../src/work/picture-keys";
import { readRecord, recordOf } from "../../src/work/record";
import { written } from "../../src/work/setting";
import { addressOf } from "../../src/work/setup";
import { swapped, unpainted, withNewDrawing } from "../../src/work/slots";
import { filesIn } from "../../src/work/work";
import { seededPicker } from "../seeded.js";
import { places, User } from "./helpers.js";

const TEXTS = [
  ...["", "0", "1", "2", "3", "7", "0.3", "-0.25", "1/8", "inf", "x+y&<é>=%", "grid,mesh"],
  ...["0.5,0.5", "0,0.9,0.9", "1,2,3", "0,1,0", "2,1,0,0", "0,4095", "1,1,2,2,3,3,4,4"],
];
const FILES = ["photo a.jpg", "photo b.jpg", "logo.png", "logo é/..\\.png", "scan.nii", "bad.png", ["1.png", "2.png"]];
const COORDINATES = [-1.2, -0.50049, -0.0001, 0, 1 / 3, 0.9];

/** Some texts that a key takes, and one that it may not. A choice lists its own. */
function textsFor({ initial, takes, parse }) {
  const candidates = [...TEXTS, ...PICTURE_NAMES, written(initial), ...takes.split(/,? /)];
  return [...new Set(candidates.filter((text) => parse(text) !== undefined)), "nonsense"];
}

function randomLink(pick) {
  const place = pick(places);
  const keys = Object.entries(place.keys);
  const entries = keys.length > 0 ? [pick(keys), pick(keys), pick(keys)] : [];
  const parts = entries.map(([name, setting]) => `${name}=${encodeURIComponent(pick(textsFor(setting)))}`);
  return [addressOf(place), ...parts].join("&");
}

async function act(user, pick) {
  const { place } = user.desk.setup;
  const keys = Object.entries(place.keys);
  const slot = place.slots.length > 0 ? pick(place.slots) : undefined;
  const points = () => [0, 1, 2].map(() => [pick(COORDINATES), pick(COORDINATES)]);
  const setKey = () => {
    const [name, setting] = pick(keys);
    user.type(name, pick(textsFor(setting)));
  };
  const actions = [
    () => user.click(addressOf(pick(places))),
    () => user.click(randomLink(pick)),
    () => user.follow(randomLink(pick)),
    () => user.drop(pick(FILES), slot?.name).catch(() => undefined),
    ...(keys.length > 0 ? [setKey, setKey, setKey] : []),
    ...(slot
      ? [
          () => user.type(slot.name, pick(["own", "drawing", "word", "rocket"])),
          () => user.type(pick(slotKeysOf(place).filter(({ part }) => /range|spacing/.test(part))).name, pick(TEXTS)),
          () => user.stroke(pick(["draw", "erase"]), slot.name, ...points()),
          () => user.edit((setup) => withNewDrawing(setup, slot.name, true)),
        ]
      : []),
    ...(slot?.takesPaint ? [() => user.stroke("paint", slot.name, ...points()), () => user.edit(unpainted)] : []),
    ...(slot?.takesPaint && slot.isTarget ? [() => user.edit(swapped), () => user.edit(swapped)] : []),
  ];
  await pick(actions)();
}

const SEEDS = process.env.SEED ? [Number(process.env.SEED)] : [1991, 1781, 1942];

test.each(SEEDS)(
  "undoing a whole walk gives each work again down to the start, and redoing the end: %i",
  async (seed) => {
    const user = new User();
    const pick = seededPicker(seed);
    // As text, so that a work which was changed in place would show.
    const frozen = (work) => JSON.stringify(work.setups.map(({ place, ...own }) => [addressOf(place), own]));
    const seen = [frozen(user.work)];
    const visited = new Set();
    for (let action = 0; action < 1500; action++) {
      const { index } = user.desk.timeline;
      if (action % 500 === 499) user.desk.startOver();
      else await act(user, pick);
      expect(user.desk.timeline.index - index, "an action is at most one step").toBeLessThanOrEqual(1);
      if (user.desk.timeline.index > index) seen.push(frozen(user.work));
      visited.add(user.desk.setup.place);
    }
    expect(visited.size).toBe(places.length);
    expect(seen.length).toBeGreaterThan(900);
    for (const [steps, expected] of [
      [-1, seen.toReversed()],
      [1, seen],
    ]) {
      for (const work of expected.slice(1)) {
        user.desk.move(steps);
        expect(frozen(user.work)).toBe(work);
      }
      expect(user.desk.timeline[steps < 0 ? "canUndo" : "canRedo"]).toBe(false);
    }
  },
);

test.each(SEEDS)("all along a walk, a stored or saved work opens as the same work: %i", async (seed) => {
  const user = new User();
  const pick = seededPicker(seed + 1);
  let withFiles = 0;
  for (let action = 1; action <= 1000; action++) {
    await act(user, pick);
    if (action % 5 === 0) expect(readRecord(places, recordOf(user.work))).toEqual(user.work);
    if (action % 100 !== 0) continue;
    const reader = new User();
    await reader.drop(new File([await packed(user.work, user.files)], "any name"));
    expect(reader.work).toEqual(user.work);
    for (const { digest, name } of filesIn([user.work]).values()) {
      expect(await reader.files.get(digest).text()).toBe(name);
      withFiles += 1;
    }
  }
  expect(withFiles).toBeGreaterThan(20);
});

test.each(SEEDS)(
  "all along a walk, a link poses the same problem to its reader, or both are told: %i",
  async (seed) => {
    const user = new User();
    const pick = seededPicker(seed + 2);
    const counts = { whole: 0, withStrokes: 0, lacking: 0 };
    for (let action = 0; action < 1500; action++) {
      await act(user, pick);
      const { hash, lacks } = user.link;
      const reader = new User(hash);
      expect(reader.desk.notes.length > 0, hash).toBe(lacks.length > 0);
      counts[lacks.length > 0 ? "lacking" : /pen=|paint=/.test(hash) ? "withStrokes" : "whole"] += 1;
      if (lacks.length > 0) continue;
      expect(reader.settings, hash).toEqual(user.settings);
      expect(reader.problem, hash).toEqual(user.problem);
    }
    expect(Math.min(...Object.values(counts))).toBeGreaterThan(50);
  },
);
