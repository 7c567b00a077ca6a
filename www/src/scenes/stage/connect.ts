/** Ties the stage's controls and readouts to it. */

import type { Runner } from "../../app/runner";
import type { Store } from "../../app/store";
import type { Stroke } from "../../protocol/types";
import type { Solver } from "../../solver/client";
import { element } from "../../ui/dom";
import { connectCentre } from "./controls/centre";
import { connectSaving } from "./controls/saving";
import { connectSketching } from "./controls/sketching";
import { connectTools } from "./controls/tools";
import { connectTurning } from "./controls/turning";
import { connectFigures } from "./readouts/figures";
import { connectLegend } from "./readouts/legend";
import { connectOffers } from "./readouts/offers";
import { connectOutline } from "./readouts/outline";
import { connectRace } from "./readouts/race";
import type { Stage } from "./stage";

export function connectStage(
  store: Store,
  solver: Solver,
  runner: Runner,
  stage: Stage,
  paint: (stroke: Stroke | "clear") => void,
): void {
  const redraw = (): void => runner.redraw();
  connectOutline(store);
  connectLegend(store, stage);
  connectTurning(store, "#stage .frame", () => store.isSolid);
  connectFigures(store, stage, runner);
  connectRace(store, stage, runner);
  connectCentre(store, stage);
  connectTools(store, stage, paint, redraw);
  connectSketching(store, solver, stage);
  connectOffers(store, stage, runner);
  connectSaving(store, solver, runner, stage);
  stage.panes.onChange = redraw;
  store.watch(() => store.isDragging && store.scene === "stage" && stage.panes.move());
  element("#race-panel", HTMLElement).addEventListener("toggle", redraw);
}
