/** The map as a file of numbers, which can be large. Its buttons say how large. */

import type { Saved, Tools } from "../../shell/place";
import { element, setText } from "../../ui/dom";
import { bytes } from "../../ui/format";
import type { Settings } from "./problem";
import type { Shown } from "./shown";

/** For each coordinate of a point. A line of CSV has it twice, with nine decimals, a comma and half the time a sign. */
const BYTES = { npy: 8, csv: 25 };

function isInverse(): boolean {
  return element("#inverse", HTMLInputElement).checked;
}

export async function tableOf(kind: string, { store, solver }: Tools<Settings>, shown: Shown): Promise<Saved> {
  const rival = shown.rival(store.settings);
  const inverse = isInverse();
  return [
    await solver.ask(({ transport }) => transport.table(kind, inverse, rival)),
    `brenier-${shown.facts.problem.onto}${rival ? `-${rival.kind}` : ""}${inverse ? "-inverse" : ""}.${kind}`,
  ];
}

export function connectTableSizes({ store, solver, settled }: Tools<Settings>): void {
  const show = async (): Promise<void> => {
    setText("[data-table] small", "");
    if (!store.isOnShow || !(await settled())) return;
    const shape = await solver.ask(({ transport }) => transport.tableShape(isInverse()));
    const numbers = shape.reduce((product, count) => product * count, shape.length);
    // The lines of an inverse leave out what is outside the target.
    const bound = (kind: string): string => (kind === "csv" && isInverse() ? "up to " : "");
    for (const [kind, each] of Object.entries(BYTES))
      setText(`[data-table=${kind}] small`, bound(kind) + bytes(numbers * each));
  };
  // Without a result, the buttons themselves say so.
  for (const type of ["opened", "change"])
    element("#save-sheet", HTMLElement).addEventListener(type, () => void show().catch(() => undefined));
}
