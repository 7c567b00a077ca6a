/** The axes of a scene's mesh, whose nodes need not be evenly spread. */

import type { SceneMesh } from "../protocol/types";

/** The coordinates of the nodes along x, y and z. */
export function axesOf({ shape, before }: SceneMesh): number[][] {
  const strides = [1, shape[0], shape[0] * shape[1]];
  return shape.map((length, axis) =>
    Array.from({ length }, (_, node) => before[3 * node * (strides[axis] ?? 0) + axis] ?? NaN),
  );
}

/** The cell of an axis that holds a position, and how far into it that lies. */
export function locate(nodes: number[], position: number): [cell: number, share: number] {
  let low = 0;
  let high = nodes.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if ((nodes[middle] ?? 0) <= position) low = middle;
    else high = middle;
  }
  const [start = 0, end = 1] = [nodes[low], nodes[high]];
  return [low, (position - start) / (end - start)];
}
