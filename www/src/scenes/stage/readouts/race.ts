/** The costs of the rival maps beside the solver's. */

import type { Runner } from "../../../app/runner";
import type { Store } from "../../../app/store";
import type { Summary } from "../../../protocol/types";
import { element, setText } from "../../../ui/dom";
import { capitalised } from "../../../ui/format";
import { mapName } from "../map-name";
import { RIVALS } from "../shown";
import type { Stage } from "../stage";

function showNames(summary: Summary | undefined): void {
  setText("#solved-name", summary ? capitalised(mapName(summary)) : "The solver's map");
  setText("#turned-name", `${summary?.complete ? "Optimal" : "That map"}, then turned`);
  element("#race-caveat", HTMLElement).hidden = summary?.complete ?? true;
}

function showCosts(costs: Map<string, number>, time: number): void {
  for (const kind of ["none", ...RIVALS]) {
    const [row, cost] = [element(`#race label:has([value=${kind}])`, HTMLElement), costs.get(kind)];
    // Each point has gone t of its way, and cost grows with the square of the distance.
    const spent = cost && cost * time ** 2;
    element("i", HTMLElement, row).style.width = `${spent ? (100 * spent) / Math.max(...costs.values()) : 0}%`;
    element("output", HTMLElement, row).textContent = spent?.toFixed(5) ?? "";
  }
}

export function connectRace(store: Store, stage: Stage, runner: Runner): void {
  const panel = element("#race-panel", HTMLDetailsElement);
  showNames(undefined);
  stage.listeners.push({ report: showNames });
  runner.finishers.push(async (isSolved) => {
    const [{ settings }, { shown, report }] = [store, stage];
    let costs = new Map<string, number>();
    if (!isSolved) showNames(undefined);
    else if (store.scene === "stage" && shown && report && panel.open) {
      costs = await shown.rivalCosts(settings.angle);
      if (costs.size > 0) costs.set("none", report.cost);
    }
    showCosts(costs, settings.time);
  });
}
