/** Ties the stage's controls and readouts to it. */

import type { Tools } from "../../shell/place";
import { connectTurning } from "../../shell/turning";
import { element } from "../../ui/dom";
import { connectCentre } from "./controls/centre";
import { connectChoices } from "./controls/choices";
import { connectPlayer } from "./controls/player";
import { connectSketching } from "./controls/sketching";
import { connectTools } from "./controls/tools";
import { connectLive } from "./live/connect";
import { connectOutlooks } from "./outlooks/row";
import { isInSpace, type Settings } from "./problem";
import { connectFigures } from "./readouts/figures";
import { connectLegend } from "./readouts/legend";
import { connectNotes } from "./readouts/notes";
import { connectOffers } from "./readouts/offers";
import { connectOutline } from "./readouts/outline";
import { connectRace } from "./readouts/race";
import { Stage } from "./stage";
import { connectTableSizes } from "./tables";

export function stageView(tools: Tools<Settings>): Stage {
  const { store, redraw } = tools;
  const stage = new Stage(tools);
  connectChoices(store, stage.arrival);
  connectPlayer(store);
  connectOutline(store, stage);
  connectLegend(store, stage);
  connectTurning(store, "#stage .frame", () => isInSpace(store.setup));
  connectFigures(store, stage);
  connectNotes(store, stage);
  connectRace(store, stage);
  connectCentre(store, stage);
  connectTools(store, stage, redraw);
  connectSketching(store, stage);
  connectOffers(tools, stage);
  connectOutlooks(tools, stage);
  connectTableSizes(tools);
  connectLive(tools, stage);
  store.watch(() => store.isDragging && stage.panes.move());
  element("#race-panel", HTMLElement).addEventListener("toggle", redraw);
  // The solver will show it or say why not, so a failure here needs no word.
  stage.panes.showGlimpse().catch(() => undefined);
  return stage;
}
