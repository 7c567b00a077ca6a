/** The costs of the rival maps beside the solver's. */

import type { Store } from "../../../shell/store";
import type { Summary } from "../../../protocol/types";
import { element, setText } from "../../../ui/dom";
import { capitalised } from "../../../ui/format";
import { mapName } from "../map-name";
import { RIVALS } from "../shown";
import type { Stage } from "../stage";
import type { Settings } from "../problem";

function showNames(summary: Summary | undefined): void {
  setText("#solved-name", summary ? capitalised(mapName(summary)) : "The solver's map");
  setText("#turned-name", `${summary?.complete ? "Optimal" : "That map"}, then turned`);
  element("#race-caveat", HTMLElement).hidden = summary?.complete ?? true;
}

function showCosts(costs: Map<string, number>, time: number): void {
  for (const kind of ["none", ...RIVALS]) {
    const row = element(`#race label:has([value=${kind}])`, HTMLElement);
    const cost = costs.get(kind);
    // Each point has gone t of its way, and cost grows with the square of the distance.
    const spent = cost && cost * time ** 2;
    element("i", HTMLElement, row).style.width = `${spent ? (100 * spent) / Math.max(...costs.values()) : 0}%`;
    element("output", HTMLElement, row).textContent = spent?.toFixed(5) ?? "";
  }
}

export function connectRace(store: Store<Settings>, stage: Stage): void {
  const panel = element("#race-panel", HTMLDetailsElement);
  showNames(undefined);
  const finish = async (isSolved: boolean): Promise<void> => {
    const { settings } = store;
    const { shown, report } = stage;
    let costs = new Map<string, number>();
    if (!isSolved) showNames(undefined);
    else if (shown && report && panel.open) {
      costs = await shown.rivalCosts(settings.angle);
      if (costs.size > 0) costs.set("none", report.cost);
    }
    showCosts(costs, settings.time);
  };
  stage.listeners.push({ report: showNames, finish, live: () => void finish(true).catch(() => undefined) });
}
