/** What a tab stores for a reload. */

import { afterEach, beforeEach, expect, test, vi } from "vitest";

import { DAY_MS, restoreSteps, stepsToStore, storeSteps } from "../../src/shell/stored-steps";
import { places, User } from "./helpers.js";

const storage = { items: new Map(), room: Infinity };

beforeEach(() => {
  Object.assign(storage, { items: new Map(), room: Infinity });
  const top = {};
  vi.stubGlobal("window", Object.assign(top, { parent: top }));
  vi.stubGlobal("document", {});
  vi.stubGlobal("location", { pathname: "/" });
  vi.stubGlobal("sessionStorage", {
    getItem: (key) => storage.items.get(key) ?? null,
    removeItem: (key) => storage.items.delete(key),
    setItem(key, text) {
      if (text.length > storage.room) throw new Error("Full");
      storage.items.set(key, text);
    },
  });
});
afterEach(() => {
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

const store = ({ desk: { timeline, notes } }) => storeSteps("tab", stepsToStore(timeline), timeline.present, notes);

test("a reload brings back the work, with Undo and Redo", () => {
  const user = new User("mode=mass&embed=1").stroke("paint", "sample", [0, 0]).click("view=lab").click("view=blend");
  user.desk.move(-1);
  expect(store(user)).toBe(true);
  const { timeline } = restoreSteps(places);
  expect([timeline.steps, timeline.index]).toEqual([user.desk.timeline.steps, user.desk.timeline.index]);
});

test("after Start over nothing of the work is stored, although Undo still has it", async () => {
  const user = new User();
  await user.drop("photo of me.jpg");
  user.desk.startOver();
  store(user);
  expect([...storage.items.values()].join()).not.toContain("photo of me");
  user.desk.move(-1);
  store(user);
  expect(restoreSteps(places).timeline.present.work).toEqual(user.work);
});

test("where room is short the present work comes first, and an older one never comes back in its place", () => {
  const user = new User("mode=mass").click("contrast=20").click("contrast=30");
  storage.room = 1200;
  expect([store(user), restoreSteps(places).timeline.steps]).toEqual([true, [user.desk.timeline.present]]);
  storage.room = 0;
  expect([store(user.click("contrast=40")), restoreSteps(places)]).toEqual([false, undefined]);
});

test("a tab that is reopened after a day starts anew, and so does one with a damaged record", () => {
  vi.useFakeTimers();
  store(new User("mode=mass"));
  vi.advanceTimersByTime(DAY_MS - 1);
  expect(restoreSteps(places)).toBeDefined();
  vi.advanceTimersByTime(2);
  expect(restoreSteps(places)).toBeUndefined();
  for (const key of storage.items.keys()) storage.items.set(key, `{"seen":${Date.now()},"steps":[{"record":"{}"}]}`);
  expect(restoreSteps(places)).toBeUndefined();
});
