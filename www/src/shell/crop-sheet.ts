/** The sheet on which a picture is cropped and turned. It loads when it is first needed. */

import "./crop-sheet.css";

import type { Pictures } from "../pictures/pictures";
import type { Framed } from "../pictures/recipe";
import type { Point } from "../protocol/types";
import { contextOf, make, openModal } from "../ui/dom";
import { clamp } from "../ui/numbers";
import { canvasOf } from "../ui/png";
import { onArrows, onDrag, pointIn } from "../ui/pointer";
import { framed, turnedCrop } from "../work/framing";
import { originOf, WHOLE } from "../work/slots";
import { showing } from "../work/work";
import type { Desk } from "./desk";

type Crop = Framed["crop"];

/** As shares of the picture's sides. */
const LEAST_SIDE = 0.05;
const KEY_STEP = 0.02;
/** The entries of a crop that each corner moves. */
const CORNERS: Record<string, [number, number]> = {
  "Top left": [0, 1],
  "Top right": [2, 1],
  "Bottom left": [0, 3],
  "Bottom right": [2, 3],
};

/** `steps` are to the right and down. */
function withCornerMoved(crop: Crop, entries: [number, number], steps: Point): Crop {
  const moved = (edge: number, entry: number): number => {
    const opposite = crop[(entry + 2) % 4] ?? 0;
    const [least, most] = entry < 2 ? [0, opposite - LEAST_SIDE] : [opposite + LEAST_SIDE, 1];
    return entries.includes(entry) ? clamp(clamp(edge + (steps[entry % 2] ?? 0), least, most), 0, 1) : edge;
  };
  return crop.map(moved) as Crop;
}

function shifted([left, top, right, bottom]: Crop, steps: Point): Crop {
  const across = clamp(steps[0], -left, 1 - right);
  const down = clamp(steps[1], -top, 1 - bottom);
  return [left + across, top + down, right + across, bottom + down];
}

/** A picture, with a window on it that can be moved and stretched. */
class Cropper {
  readonly board: HTMLElement;
  readonly #canvas = make("canvas", { role: "img", ariaLabel: "The whole picture" });
  readonly #window = make("div", { className: "window" });
  readonly #square: HTMLCanvasElement;
  readonly #halfSides: Point;
  /** Of the picture as it is turned. */
  #crop: Crop;
  #turns: number;

  /** The picture is in the middle of the square. */
  constructor(square: ImageData, halfSides: Point, { crop, quarter_turns }: Framed) {
    this.#square = canvasOf(square);
    this.#halfSides = halfSides;
    this.#crop = turnedCrop(crop, quarter_turns);
    this.#turns = quarter_turns;
    this.board = make("div", { className: "board" }, this.#canvas, this.#window);
    this.#addHandle("middle", "The part to keep", shifted);
    for (const [name, entries] of Object.entries(CORNERS))
      this.#addHandle(name.toLowerCase(), `${name} corner`, (own, steps) => withCornerMoved(own, entries, steps));
    this.turn(0);
  }

  get framing(): Framed {
    const crop = turnedCrop(this.#crop, -this.#turns).map((share) => Math.round(1000 * share) / 1000) as Crop;
    return { crop, quarter_turns: this.#turns };
  }

  /** Clockwise. */
  turn(quarters: number): void {
    this.#turns = (this.#turns + quarters) % 4;
    const side = this.#square.width;
    const sides = this.#halfSides.map((half) => Math.max(1, Math.round(side * half)));
    const [width = 1, height = 1] = this.#turns % 2 === 0 ? sides : sides.reverse();
    const context = contextOf(Object.assign(this.#canvas, { width, height }));
    context.translate(width / 2, height / 2);
    context.rotate((this.#turns * Math.PI) / 2);
    context.drawImage(this.#square, -side / 2, -side / 2);
    this.board.style.setProperty("--aspect", String(width / height));
    this.#show(turnedCrop(this.#crop, quarters));
  }

  keepSquare(): void {
    const { width, height } = this.#canvas;
    const [left = 0, top = 0] = [width, height].map((side) => (1 - Math.min(width, height) / side) / 2);
    this.#show([left, top, 1 - left, 1 - top]);
  }

  keepAll(): void {
    this.#show(WHOLE.crop);
  }

  #show(crop: Crop): void {
    this.#crop = crop;
    ["left", "top", "right", "bottom"].forEach((edge, entry) =>
      this.board.style.setProperty(`--${edge}`, `${100 * (crop[entry] ?? 0)}%`),
    );
  }

  #addHandle(className: string, name: string, moved: (crop: Crop, steps: Point) => Crop): void {
    const handle = make("button", { type: "button", className, ariaLabel: `${name}. Drag it, or use the arrow keys.` });
    // From where the drag began, so that a hand that has left the picture finds the corner again.
    let start = { crop: this.#crop, point: [0, 0] as Point };
    handle.addEventListener(
      "pointerdown",
      (event) => (start = { crop: this.#crop, point: pointIn(this.board, event) }),
    );
    onDrag(handle, this.board, {
      isEnabled: () => true,
      move: (_, [x, y]) => this.#show(moved(start.crop, [(x - start.point[0]) / 2, (start.point[1] - y) / 2])),
      end: () => undefined,
    });
    onArrows(
      handle,
      () => true,
      ([right, up]) => this.#show(moved(this.#crop, [KEY_STEP * right, -KEY_STEP * up])),
    );
    this.#window.append(handle);
  }
}

export async function openCropSheet(desk: Desk, pictures: Pictures, slot: string): Promise<void> {
  const origin = originOf(desk.setup, slot);
  const isStillChosen = (): boolean => JSON.stringify(originOf(desk.setup, slot)) === JSON.stringify(origin);
  const { pixels, halfSides } = await pictures.whole(slot, origin);
  if (!isStillChosen() || document.querySelector("#crop-sheet")) return;
  const cropper = new Cropper(pixels, halfSides, origin.framing ?? WHOLE);
  const sheet = make("dialog", { id: "crop-sheet", ariaLabel: "Crop and turn" });
  const button = (words: string, onclick: () => void, className = ""): HTMLElement =>
    make("button", { type: "button", className, onclick }, words);
  const finish = (): void => {
    sheet.close();
    if (isStillChosen()) desk.commit(showing(desk.work, framed(desk.setup, slot, cropper.framing, halfSides)));
  };
  const buttons = [
    button("Turn", () => cropper.turn(1)),
    button("Square", () => cropper.keepSquare()),
    button("Whole", () => cropper.keepAll()),
    button("Cancel", () => sheet.close(), "quiet"),
    button("Done", finish, "primary"),
  ];
  sheet.append(make("div", { className: "room" }, cropper.board), make("div", { className: "buttons" }, ...buttons));
  sheet.addEventListener("close", () => sheet.remove());
  document.body.append(sheet);
  openModal(sheet);
}
