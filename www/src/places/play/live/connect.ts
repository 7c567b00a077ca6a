/** Starts and ends the camera or a video. All else of it loads when it is first needed. */

import type { Tools } from "../../../shell/place";
import { dismissNotice, showNotice } from "../../../shell/status";
import { element, onClick } from "../../../ui/dom";
import { hasSlices, recipeOf } from "../../../work/slots";
import { KEYS, type Settings } from "../problem";
import type { Stage } from "../stage";
import type { Session } from "./session";

export function connectLive(tools: Tools<Settings>, stage: Stage): void {
  const { store } = tools;
  const button = element("#camera", HTMLElement);
  let session: Session | undefined;
  /** Counts the starts and the ends, so that a start which is still loading can tell that it is outdated. */
  let turns = 0;
  /** The work's own source as of the last change. Choosing another ends the live one. */
  let chosen: { mode: string; picture: string } | undefined;
  const end = (): void => {
    turns += 1;
    session?.end();
    session = undefined;
    button.ariaPressed = "false";
  };

  const start = async (file?: File): Promise<void> => {
    end();
    dismissNotice();
    button.ariaPressed = String(!file);
    const turn = turns;
    try {
      const loaded = await import("./session");
      if (turn !== turns) return;
      const own = (session = new loaded.Session(tools, stage, file));
      own.signal.addEventListener("abort", () => session === own && end());
      await own.open();
      if (session !== own) return;
      // A volume would keep the target solid, and a brush or a pen would act on a picture that is not on show.
      const isVolume = hasSlices(store.setup, "sample");
      const hasTool = !["point", "mark"].includes(store.settings.tool);
      if (isVolume) chosen = undefined;
      if (isVolume || hasTool) store.set({ tool: "point", ...(isVolume && { sample: KEYS.sample.initial }) });
      own.run();
    } catch (error) {
      if (turn === turns) end();
      showNotice(error);
    }
  };

  store.watch(({ isChoice }) => {
    const before = chosen;
    const { mode, sample } = store.settings;
    chosen = { mode, picture: JSON.stringify(recipeOf(store.setup, "sample", true)) };
    // The choice of a mode may bring along an example that suits it, and the user has not asked for that.
    const isSuggested = isChoice === true && mode !== before?.mode && sample === "word";
    const isReplaced = before !== undefined && chosen.picture !== before.picture && !isSuggested;
    if (isReplaced || store.setup.place.key !== "view") end();
  });
  store.onLeaving(end);

  const stop = (): boolean => {
    const wasLive = stage.isLive;
    end();
    return wasLive;
  };
  stage.player = { play: start, stop };
  onClick("#camera", () => (button.ariaPressed === "true" ? end() : start()));
  onClick("#start-over", end);
  onClick("#still", () => session?.takeStill().catch(showNotice));
}
