/** Small sums that several parts of the page need. */

import type { Point } from "../protocol/types";

export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

/** From 0 to 1, with a gentle start and end. */
export function eased(share: number): number {
  return (1 - Math.cos(Math.PI * share)) / 2;
}

/** They sum to 1. */
export function sharesOf(weights: number[]): number[] {
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** An entry that the list is known to have. */
export function at<T>(list: T[], index: number): T {
  const entry = list[index];
  if (entry === undefined) throw new Error(`A list of ${list.length} has no entry ${index}.`);
  return entry;
}

export function distance(from: Point, to: Point): number {
  return Math.hypot(to[0] - from[0], to[1] - from[1]);
}

export function halfSquare(from: Point, to: Point): number {
  return ((to[0] - from[0]) ** 2 + (to[1] - from[1]) ** 2) / 2;
}
