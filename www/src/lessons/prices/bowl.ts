/** The convex function that prices make: one flat face for each café. */

import { dot, label, pathThrough, route } from "../../figures/marks";
import type { Point, Triple } from "../../protocol/types";
import { Camera } from "../../render/camera";
import { between } from "../../render/map-grid";
import { circle } from "../../render/overlays";
import { makeSvg } from "../../ui/dom";
import { at, halfSquare, sum } from "../../ui/numbers";

const ORIGIN: Point = [0, 0];

export interface Priced {
  place: Point;
  price: number;
  name?: string | undefined;
}

/** The height of a café's face: x·y − ½|y|² + ψ. */
function faceAt({ place, price }: Priced, x: Point): number {
  return halfSquare(ORIGIN, x) - halfSquare(x, place) + price;
}

/** ½|x|² − φ */
export function heightOf({ place, price }: Priced): number {
  return halfSquare(ORIGIN, place) - price;
}

/** The part of a convex polygon where a linear function is not negative. */
function clipped(corners: Point[], lead: (x: Point) => number): Point[] {
  return corners.flatMap((from, index) => {
    const to = at(corners, (index + 1) % corners.length);
    const [here, there] = [lead(from), lead(to)];
    return [
      ...(here >= 0 ? [from] : []),
      ...(here < 0 !== there < 0 ? [between(from, to, here / (here - there))] : []),
    ];
  });
}

export interface Face {
  cafe: Priced;
  corners: Point[];
}

/** Over a disc. A café that is nowhere the highest has none. */
export function facesOf(cafes: Priced[], radius: number): Face[] {
  const rim = circle(ORIGIN, radius, 48).slice(1);
  const faces = cafes.map((cafe) => ({
    cafe,
    corners: cafes.reduce((corners, other) => {
      const lead = (x: Point): number => faceAt(cafe, x) - faceAt(other, x);
      return corners.some((corner) => lead(corner) < 0) ? clipped(corners, lead) : corners;
    }, rim),
  }));
  return faces.filter(({ corners }) => corners.length > 2);
}

/** For a sheet that reaches 1. `heights` is the range that fills it. The bakeries are dots above the faces. */
export function drawBowl(
  faces: Face[],
  bakeries: Priced[],
  radius: number,
  heights: Point,
  turn: number[],
): SVGElement[] {
  const camera = new Camera(turn, 1.15);
  const rise = 1.1 / (heights[1] - heights[0]);
  const lifted = ([x, y]: Point, height: number): Triple => [
    x / radius,
    rise * (height - heights[0]) - 0.6,
    -y / radius,
  ];
  const drawn = faces.map(({ cafe, corners }) => {
    const places = corners.map((corner) => lifted(corner, faceAt(cafe, corner)));
    const middle = [0, 1, 2].map((axis) => sum(places.map((place) => at(place, axis))) / places.length) as Triple;
    // A face's slopes are its café's coordinates.
    const normal: Triple = [-cafe.place[0] * rise * radius, 1, cafe.place[1] * rise * radius];
    const lit = (camera.seen(normal, 0) + 0.6 * camera.seen(normal, 2)) / Math.hypot(...normal);
    const face = makeSvg("path", { class: "face", d: `${pathThrough(places.map((own) => camera.project(own)))}Z` });
    face.style.setProperty("--shade", `${Math.round(camera.seen(normal, 2) < 0 ? 85 : 50 - 28 * lit)}%`);
    return {
      depth: camera.seen(middle, 2),
      parts: cafe.name ? [face, label(camera.project(middle), "plan", cafe.name, 0.13)] : [face],
    };
  });
  const dots = bakeries.flatMap((bakery) => {
    const floor = Math.max(...faces.map(({ cafe }) => faceAt(cafe, bakery.place)));
    const [foot, top] = [floor, heightOf(bakery)].map((height) => camera.project(lifted(bakery.place, height))) as [
      Point,
      Point,
    ];
    const tone = heightOf(bakery) < floor - 1e-9 ? "fault" : "source";
    return [route(foot, top, tone, 0.015), dot(top, tone, 0.065), label(top, "inverse", bakery.name ?? "", 0.1)];
  });
  return [...drawn.toSorted((a, b) => a.depth - b.depth).flatMap(({ parts }) => parts), ...dots];
}
