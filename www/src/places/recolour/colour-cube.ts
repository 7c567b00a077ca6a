/** Colours as points in a cube that can be turned. */

import type { Point, Triple } from "../../protocol/types";
import { Camera } from "../../render/camera";
import { contextOf } from "../../ui/dom";

const SIZE = 800;
const SAMPLES = 900;
/** Neither black nor white dots are lost on it. */
const GROUND = "#8b8e95";
const AXES: [string, Triple][] = [
  ["red", [255, 0, 0]],
  ["green", [0, 255, 0]],
  ["blue", [0, 0, 255]],
  ["black", [0, 0, 0]],
  ["white", [255, 255, 255]],
];

/** The same pixels of every picture that has this size and alpha. */
export function sampleColours({ data }: ImageData): Triple[] {
  const colours: Triple[] = [];
  for (let step = 1; step <= 50 * SAMPLES && colours.length < SAMPLES; step++) {
    // Multiples of the golden ratio spread evenly.
    const first = 4 * Math.floor((((step * (Math.sqrt(5) - 1)) / 2) % 1) * (data.length / 4));
    if ((data[first + 3] ?? 0) >= 128) colours.push([...data.subarray(first, first + 3)] as Triple);
  }
  return colours;
}

/** `dots` have come from `starts`. */
export function drawCube(
  canvas: HTMLCanvasElement,
  turn: number[],
  starts: Triple[],
  dots: Triple[],
  rings: Triple[],
): void {
  const context = contextOf(Object.assign(canvas, { width: SIZE, height: SIZE }));
  const camera = new Camera(turn, 1.75);
  const inCube = (colour: Triple): Triple => colour.map((level) => level / 127.5 - 1) as Triple;
  const place = (colour: Triple): Point => {
    const [x, y] = camera.project(inCube(colour));
    return [(SIZE / 2) * (1 + x), (SIZE / 2) * (1 - y)];
  };
  const line = (from: Triple, to: Triple, style: string): void => {
    context.strokeStyle = style;
    context.beginPath();
    context.moveTo(...place(from));
    context.lineTo(...place(to));
    context.stroke();
  };
  Object.assign(context, { fillStyle: GROUND, lineWidth: 2 });
  context.fillRect(0, 0, SIZE, SIZE);
  for (let corner = 0; corner < 8; corner++) {
    const colour = [0, 1, 2].map((axis) => 255 * ((corner >> axis) & 1)) as Triple;
    for (const axis of [0, 1, 2]) if (colour[axis] === 0) line(colour, colour.with(axis, 255) as Triple, "#0005");
  }
  dots.slice(0, 60).forEach((colour, index) => line(starts[index] ?? colour, colour, "#fff5"));

  const marks = [
    ...rings.map((colour) => ({ colour, isRing: true })),
    ...dots.map((colour) => ({ colour, isRing: false })),
  ];
  const depth = ({ colour }: { colour: Triple }): number => camera.seen(inCube(colour), 2);
  for (const { colour, isRing } of marks.toSorted((a, b) => depth(a) - depth(b))) {
    context.fillStyle = `rgb(${colour.join()})`;
    context.strokeStyle = isRing ? context.fillStyle : "#0008";
    context.lineWidth = isRing ? 2 : 1;
    context.beginPath();
    context.arc(...place(colour), isRing ? 9 : 4.5, 0, 2 * Math.PI);
    if (!isRing) context.fill();
    context.stroke();
  }
  Object.assign(context, {
    font: "600 38px system-ui, sans-serif",
    textAlign: "center",
    textBaseline: "middle",
    fillStyle: "#000",
  });
  for (const [name, colour] of AXES) {
    const [x, y] = place(colour.map((level) => 1.14 * level - 18) as Triple);
    context.fillText(name, Math.max(75, Math.min(SIZE - 75, x)), Math.max(22, Math.min(SIZE - 22, y)));
  }
}
