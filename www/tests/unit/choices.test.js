/** Crops, turns, thumbnails and the ball's fill, as parts of the work. */

import { readFileSync } from "node:fs";

import { expect, test } from "vitest";

import { outlooksOf } from "../../src/places/play/outlooks/list";
import { framed, turnedCrop } from "../../src/work/framing";
import { readRecord, recordOf } from "../../src/work/record";
import { changed } from "../../src/work/setup";
import { pictureOf, WHOLE } from "../../src/work/slots";
import { places, User } from "./helpers.js";

const RIGHT_HALF = { crop: [0.5, 0, 1, 1], quarter_turns: 1 };
const cropped = (user, framing) => user.edit((setup) => framed(setup, "sample", framing, [1, 0.5]));

test("a crop goes into the problem, the link and the file, and belongs to its picture", async () => {
  const user = cropped(new User(), RIGHT_HALF);
  expect(user.problem.pictures.sample.framing).toEqual(RIGHT_HALF);
  expect(user.link.hash).toBe("#crop=0.5,0,1,1&rotate=90");
  expect(new User(user.link.hash).problem).toEqual(user.problem);
  expect(cropped(user, WHOLE).work).toEqual(new User().work);

  await user.drop("photo.png");
  cropped(user, RIGHT_HALF).click("#view=stipple");
  expect(user.problem.picture.framing).toEqual(RIGHT_HALF);
  user.click("#mode=shape").stroke("draw", "sample", [0, 0]);
  expect(readRecord(places, recordOf(user.work))).toEqual(user.work);
  expect(user.problem.pictures.sample.drawing.on.framing).toEqual(RIGHT_HALF);
  await user.drop("photo of another.png");
  expect(user.problem.pictures.sample.framing).toBeUndefined();
  expect(new User("#sample=own&crop=0,0,0.5,0.5").problem).toEqual(new User().problem);
  expect(new User("#crop=0.6,0,0.5,1&rotate=45").desk.notes.join()).toMatch(/crop=.*rotate=45/);
});

test("paint stays on the part of the picture that it was put on", () => {
  const user = new User("#mode=mass").stroke("paint", "sample", [0.75, 0.25]);
  const paint = () => pictureOf(user.desk.setup, "sample").paint;
  const before = paint();
  cropped(user, RIGHT_HALF);
  expect(paint()).toEqual([{ radius: 0.2, erases: false, points: Array(2).fill([0.5, -0.5]) }]);
  cropped(user, WHOLE);
  expect(paint()).toEqual(before);
});

test("the top left of a picture turns to its top right, and back", () => {
  expect(turnedCrop([0, 0, 0.25, 0.5], 1)).toEqual([0.5, 0, 1, 0.25]);
  for (const quarters of [1, 2, 3])
    expect(turnedCrop(turnedCrop([0, 0.25, 0.5, 1], quarters), -quarters)).toEqual([0, 0.25, 0.5, 1]);
});

test("a released link that looks inside a ball opens the stack, and every fill survives its own link", () => {
  const fills = ["onto=ball", "onto=ball&cut=0.4", "onto=ball&see-through=0", "lesson=ball&cut=0"];
  expect(fills.map((link) => new User(`#${link}`).settings.fill)).toEqual(["faces", "stack", "stack", "stack"]);
  for (const link of ["#onto=ball&fill=stack", "#onto=ball&cut=0.4&fill=faces"])
    expect(new User(link).link.hash).toBe(link);
});

test("the manual's links to the paper's five figures open whole", () => {
  const manual = readFileSync(new URL("../../../docs/paper.md", import.meta.url), "utf8");
  const users = [...manual.matchAll(/8080\/(#[^)]*)/g)].map(([, hash]) => new User(hash));
  expect(users.map(({ desk }) => desk.notes)).toEqual(Array(5).fill([]));
  expect(users.slice(3).map(({ settings }) => settings.fill)).toEqual(["stack", "stack"]);
});

test("after a photo was tapped onto the star, a logo is carried as its shape, and another photo by its tones", async () => {
  const modeAfter = async (file) => {
    const user = new User().edit((setup) =>
      changed(setup, outlooksOf(setup).find(({ words }) => words === "Star").change),
    );
    await user.drop(file);
    return user.settings.mode;
  };
  expect([await modeAfter("logo.png"), await modeAfter("photo.png")]).toEqual(["shape", "mass"]);
});
