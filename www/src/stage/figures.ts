/** The report in words, and the convergence curve. */

import { chart } from "../chart";
import { element, setList, setText } from "../dom";
import { duration, percent } from "../format";
import type { Report } from "../solver/types";
import type { Store } from "../store";
import type { Stage } from "./stage";

function verdict({ converged, complete, rounds, seconds }: Report): string {
  if (!converged) return "did not converge";
  return `${complete ? "optimal map" : `round ${rounds ?? 1}`}, in ${duration(seconds)}`;
}

export function connectFigures(store: Store, stage: Stage): void {
  let residuals: number[] = [];
  const panel = element("#quality-panel", HTMLDetailsElement);
  const showCurve = (): void => {
    if (panel.open)
      element("#curve", HTMLElement).replaceChildren(
        chart("Residual after each step", [{ name: "The residual", values: residuals }], { firstStep: 1 }),
      );
  };
  const showVerdict = (): void => {
    if (stage.report)
      setText(
        "#status",
        store.settings.rival === "none" ? verdict(stage.report) : "a rival map; the figures are the optimal one's",
      );
  };
  panel.addEventListener("toggle", showCurve);
  store.watch(showVerdict);
  stage.listeners.push({
    progress: (soFar) => {
      residuals = soFar;
      showCurve();
      if (!store.isDragging) setText("#status", `solving, step ${residuals.length}…`);
    },
    report: (report) => {
      showVerdict();
      setText("#cost", report.cost.toPrecision(4));
      setText("#mass-error", percent(report.mass_error));
      setText("#boundary-error", percent(report.boundary_error));
      setText("#folded", percent(report.folded));
      setList("#notes", report.notes);
    },
  });
}
