/** Promises to the user about their work. */

import { describe, expect, test } from "vitest";

import { COURSE } from "../../src/lessons/index";
import { readLines, segmentsAfter, segmentsOf, withSegment, writeLines } from "../../src/pictures/strokes";
import { LONGEST_STROKES } from "../../src/work/links";
import { swapped, withNewDrawing } from "../../src/work/slots";
import { withoutFiles } from "../../src/work/work";
import { nameIn, places, segment, User } from "./helpers.js";

const [LEFT, RIGHT] = [
  [-0.4, 0],
  [0.4, 0.1],
];

describe("Undo", () => {
  test("takes back a whole stroke, a cleared drawing and an opened file, one at a time", async () => {
    const user = new User("mode=shape&sample=ring");
    const before = [];
    for (const action of [
      () => user.stroke("draw", "sample", LEFT, RIGHT, [0, 0.5]),
      () => user.edit((setup) => withNewDrawing(setup, "sample", true)),
      () => user.drop("logo a.png"),
      () => user.drop("logo b.png"),
      () => user.stroke("paint", "sample", LEFT, RIGHT),
    ]) {
      before.push(user.work);
      await action();
      expect(user.work).not.toEqual(before.at(-1));
    }
    for (const work of before.reverse()) {
      user.desk.move(-1);
      expect(user.work).toBe(work);
    }
  });

  test("in the middle of a drag takes that back, and Redo has it", () => {
    const user = new User("mode=mass");
    const { work } = user;
    const dragged = new User("mode=mass&contrast=30").work;
    user.desk.pass(dragged);
    user.desk.move(-1);
    expect(user.work).toBe(work);
    user.desk.move(1);
    expect(user.work).toBe(dragged);
  });

  test("has no step for a change that changes nothing, or for a file that is refused", async () => {
    const user = new User();
    user.type("onto", "disc");
    await expect(user.drop("bad.png")).rejects.toThrow("bad.png");
    expect(user.desk.timeline.canUndo).toBe(false);
  });
});

describe("pictures", () => {
  test("swapping twice gives back the same work, and paint goes with its picture", () => {
    const user = new User("mode=mass&onto=picture&range=0,99").stroke("paint", "sample", LEFT, RIGHT);
    const { work, problem } = user;
    expect(user.edit(swapped).problem.pictures.target).toEqual(problem.pictures.sample);
    expect(user.edit(swapped).work).toEqual(work);
  });

  test("an own picture that is not chosen outlasts a swap", async () => {
    const user = new User("onto=picture");
    await user.drop("photo a", "sample");
    await user.drop("photo b", "target");
    user.type("target", "star");
    user.edit(swapped).type("sample", "own");
    expect(Object.values(user.problem.pictures).map(nameIn)).toEqual(["photo b", "photo a"]);
  });

  test("a range and a spacing belong to their file", async () => {
    const user = new User();
    await user.drop("photo a");
    user.type("range", "0,100");
    user.type("spacing", "1,2");
    const { problem } = user;
    user.type("sample", "coffee");
    expect(user.problem.pictures.sample.reading).toBeUndefined();
    user.type("sample", "own");
    expect(user.problem).toEqual(problem);
    await user.drop("photo b");
    expect(user.problem.pictures.sample.reading).toBeUndefined();
  });

  test.each(["range=0,4095", "sample=own&range=0,4095"])(
    "the range of the link #%s waits for one file",
    async (link) => {
      const user = new User(link);
      await user.drop("photo a");
      expect(user.problem.pictures.sample.reading.range).toEqual([0, 4095]);
      await user.drop("photo b");
      expect(user.link.hash).toBe("#sample=own");
    },
  );

  test.each([
    ["mode=shape", "sample"],
    ["mode=shape&onto=picture&target=ring", "sample"],
    ["mode=shape&onto=picture&target=ring", "target"],
    ["lesson=shapes", "sample"],
  ])("after a logo in #%s, a photo as the %s is carried whole", async (link, slot) => {
    const user = new User(link);
    await user.drop("logo.png");
    expect(user.settings.mode).toBe("shape");
    await user.drop("photo.jpg", slot);
    expect(user.settings.mode).not.toBe("shape");
    expect(nameIn(user.problem.pictures[slot])).toBe("photo.jpg");
  });

  test("paint is part of the problem only where it acts, and waits elsewhere", () => {
    const user = new User("mode=mass").stroke("paint", "sample", LEFT, RIGHT);
    const { paint } = user.problem.pictures.sample;
    for (const mode of ["free", "shape"])
      expect(user.click(`mode=${mode}`).problem.pictures.sample.paint).toBeUndefined();
    expect(user.click("mode=mass").problem.pictures.sample.paint).toEqual(paint);
    expect(segmentsOf(paint)).toHaveLength(2);
  });

  test("when a file is gone an example stands in, and the strokes stay", async () => {
    const user = new User("mode=shape&onto=picture&target=ring");
    await user.drop("logo a", "sample");
    await user.drop("logo b", "target");
    user.stroke("draw", "target", LEFT, RIGHT);
    const { pen } = user.problem.pictures.target.drawing;
    user.desk.amend(withoutFiles(user.work, () => true));
    expect(user.problem.pictures).toEqual({
      sample: { example: "star", detail: "" },
      target: { drawing: { on: null, pen } },
    });
  });
});

describe("places", () => {
  test("each is as it was left", async () => {
    const user = new User("mode=mass");
    await user.drop("photo a");
    user.type("range", "0,100");
    const left = new Map();
    for (const place of places) {
      user.click(`${place.key}=${place.name}`);
      for (const { name } of place.slots.slice(Number(place === places[0])))
        await user.drop(`logo ${place.name} ${name}`, name);
      left.set(place, user.desk.setup);
    }
    for (const place of places) expect(user.click(`${place.key}=${place.name}`).desk.setup).toEqual(left.get(place));
    expect(user.click("").problem.pictures.sample.reading.range).toEqual([0, 100]);
  });

  test.each(places.map((place) => [`${place.key}=${place.name}`, place]))(
    "#%s takes a drop without leaving, or says why it takes none",
    async (link, place) => {
      const user = new User(link);
      if (place.slots.length === 0) {
        await expect(user.drop("logo.png")).rejects.toThrow(`takes no picture, because ${place.whyNoPictures}.`);
        return;
      }
      await user.drop("logo.png");
      expect(user.desk.setup.place).toBe(place);
      expect(JSON.stringify(user.problem)).toContain("logo.png");
    },
  );

  test("each of the blend's three takes its own picture, and a photo counts by its tones", async () => {
    const user = new User("view=blend&weights=1,2,3");
    await user.drop("logo a", "third");
    await user.drop("logo b");
    await user.drop("photo c");
    expect(Object.values(user.problem.pictures).map(nameIn)).toEqual(["logo b", "photo c", "logo a"]);
    expect(user.problem.pictures.second).toHaveProperty("tonesOf");
    await user.drop(["logo x", "logo y", "logo z"]);
    expect(Object.values(user.problem.pictures).map(nameIn)).toEqual(["logo x", "logo y", "logo z"]);
    expect(user.problem.weights).toEqual([1, 2, 3]);
  });

  test("a volume is refused by a flat place in the words on screen, and does not come along to it", async () => {
    const user = new User();
    await user.drop("scan.nii");
    expect(user.settings.onto).toBe("ball");
    expect(user.click("view=stipple").settings.sample).toBe("chelsea");
    expect(user.click("view=blend").type("first", "own")).toMatch(/example/);
    await expect(user.drop("scan.nii")).rejects.toThrow("“scan.nii” is a volume, and “Blend” takes only flat pictures");
  });

  test("the user's photo goes along from lesson to lesson, and waits out the one on tears", async () => {
    const user = new User("lesson=shapes").click("lesson=mass");
    await user.drop("photo.jpg");
    const samples = ["shapes", "contents", "plans", "ball"].map((name) => user.click(`lesson=${name}`).settings.sample);
    expect(samples).toEqual(["disc", undefined, undefined, "own"]);
    expect(user.click("view=stipple").settings.sample).toBe("own");
    expect(user.click("").settings.sample, "Play was left with the cat").toBe("chelsea");
  });

  test("a count of cells is forgotten when a picture takes the transport into another dimension", async () => {
    const user = new User();
    for (const makeSolid of [() => user.type("sample", "rings"), () => user.drop(["1.png", "2.png"])]) {
      user.follow("mode=mass&onto=picture&cells=256&sample=chelsea");
      await makeSolid();
      expect([user.problem.isSolid, user.settings.cells]).toEqual([true, null]);
    }
    user.follow("mode=mass&onto=picture&cells=8&sample=rings").type("onto", "ball");
    expect(user.settings.cells, "within one dimension it stays").toBe(8);
  });
});

describe("lessons", () => {
  const lessons = COURSE.flatMap((part) => part.lessons);

  test("a task's link changes only what it names", async () => {
    for (const lesson of lessons) {
      const { TEXT } = await lesson.text();
      for (const hash of Object.values({ ...TEXT.links, ...TEXT.sequel?.links })) {
        const user = new User(`lesson=${lesson.name}&sample=rocket&heavy=dark&centre=0.3,0&cafe-prices=1,2,3`);
        const before = user.settings;
        const named = [...new URLSearchParams(hash).keys()];
        user.click(`lesson=${lesson.name}&${hash}`);
        for (const name of Object.keys(before).filter((own) => !named.includes(own)))
          expect(user.settings[name], `${name} after ${hash}`).toEqual(before[name]);
        expect(new User(`lesson=${lesson.name}&${hash}`).desk.notes).toEqual([]);
      }
    }
  });

  test("the numbers 1 to 7 open the lessons that they were released with", () => {
    const names = [1, 2, 3, 4, 5, 6, 7].map((number) => new User(`lesson=${number}`).desk.setup.place.name);
    expect(names).toEqual(["line", "cheapest", "brenier", "centre", "mass", "ball", "equation"]);
  });

  test("each assumes only lessons that come before it", async () => {
    for (const [index, lesson] of lessons.entries())
      expect(lessons.slice(0, index).map(({ name }) => name)).toEqual(
        expect.arrayContaining((await lesson.text()).TEXT.assumes.lessons),
      );
  });
});

describe("links", () => {
  test("a student's paint reaches the teacher, whatever the teacher had open", async () => {
    const student = new User("lesson=mass").stroke("paint", "sample", LEFT, RIGHT);
    const teacher = new User("lesson=mass");
    await teacher.drop("photo.jpg");
    expect(teacher.follow(student.link.hash).problem).toEqual(student.problem);
    expect(teacher.follow("lesson=mass").problem).toEqual(new User("lesson=mass").problem);
  });

  test("what a link cannot hold is named to its maker and to its reader", async () => {
    const user = new User("mode=shape");
    await user.drop("logo.png");
    expect(user.link.lacks).toEqual(["your picture “logo.png”"]);
    expect(new User(user.link.hash).desk.notes.join()).toMatch(/own picture/);
    expect(user.stroke("draw", "sample", LEFT).link.lacks.join()).toMatch(/logo.png.*drew/);
    expect(new User(user.link.hash).desk.notes.join()).toMatch(/lacks part/);

    const scribble = Array.from({ length: LONGEST_STROKES / 4 }, (_, index) => (index % 2 ? LEFT : RIGHT));
    const { hash, lacks } = new User("mode=mass").stroke("paint", "sample", ...scribble).link;
    expect([hash, lacks.join()]).toEqual(["#partial=1&mode=mass", "your paint, which has too many strokes"]);
  });

  test("strokes that a messenger has cut short are noticed, wherever the cut is", () => {
    const lines = [segment(LEFT), segment(LEFT, RIGHT), segment([0, -700], RIGHT, true)].reduce(withSegment, []);
    const text = writeLines(lines);
    expect(readLines(text)).toEqual(lines);
    for (let length = 1; length < text.length; length++) expect(readLines(text.slice(0, length))).toBeUndefined();
    expect(new User(`mode=mass&paint=${text.slice(0, -1)}`).desk.notes.join()).toMatch(/could not be read.*paint=/);
  });

  test("only what is new of a stroke is drawn, unless something has to go", () => {
    const moves = [segment(LEFT), segment(LEFT, RIGHT), segment(RIGHT, LEFT)];
    const [one, , three] = moves.map((_, index) => moves.slice(0, index + 1).reduce(withSegment, []));
    expect(segmentsAfter(one, three)).toEqual(moves.slice(1));
    expect(segmentsAfter(three, one)).toBeUndefined();
    expect(() => withSegment([], segment([NaN, 0]))).toThrow("finite");
  });

  test("a key that its place cannot read is named, and one of another place is not", () => {
    expect(new User("view=lab&contrast=20&lesson=2&pen=").desk.notes).toEqual([]);
    expect(new User("view=nowhere&cells=0&__proto__=1").desk.notes.join()).toMatch(
      /view=nowhere, cells=0, __proto__=1/,
    );
  });
});

test.each([
  ["h", "1/8", 0.125],
  ["h", "0,25", 0.25],
  ["tolerance", " 1e-4 ", 1e-4],
  ["degree", "25", "a whole number from 2 to 20"],
  ["h", "1/0", "a number from 0.001 to 1"],
  ["h", "1/2/2", "a number from 0.001 to 1"],
  ["h", "0,2,5", "a number from 0.001 to 1"],
])("%s typed as “%s” gives %s", (name, text, expected) => {
  const user = new User("view=lab");
  expect(user.type(name, text) ?? user.settings[name]).toBe(expected);
});
