/** The costs of the rival maps beside the optimal one's. */

import { element } from "../dom";
import type { Store } from "../store";
import type { Stage } from "./stage";

export async function showRace({ settings }: Store, { shown, report }: Stage): Promise<void> {
  if (
    !shown ||
    !report ||
    !shown.rival({ ...settings, rival: "turned" }) ||
    !element("#race-panel", HTMLDetailsElement).open
  )
    return;
  const costs = new Map([["none", report.cost]]);
  for (const kind of ["concentric", "knothe", "turned"])
    costs.set(kind, await shown.cost({ kind, degrees: settings.angle }));
  for (const [kind, cost] of costs) {
    const row = element(`#race label:has([value=${kind}])`, HTMLElement);
    // Each point has gone t of its way, and cost grows with the square of the distance.
    const spent = cost * settings.time ** 2;
    element("i", HTMLElement, row).style.width = `${(100 * spent) / Math.max(...costs.values())}%`;
    element("output", HTMLElement, row).textContent = spent.toFixed(5);
  }
}
