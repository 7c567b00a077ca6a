/** The numbers in the texts of the lessons that use the stage. */

import { mapName } from "../../places/play/map-name";
import type { Settings } from "../../places/play/problem";
import type { Shown } from "../../places/play/shown";
import { Stage } from "../../places/play/stage";
import type { LiveValues } from "../../shell/place";
import { capitalised, duration, percent } from "../../ui/format";
import type { Text } from "./text";

/** What every such lesson can name, and what it measures itself. */
export function onStage(
  more?: (shown: Shown, settings: Settings) => Promise<LiveValues> | LiveValues,
): Text["measure"] {
  return async (view, { settings }) => {
    if (!(view instanceof Stage && view.shown && view.report)) return {};
    const { shown, report } = view;
    return {
      map: capitalised(`the ${mapName(report)}`),
      cost: report.cost.toPrecision(4),
      misplaced: percent(report.mass_error),
      round: String(report.rounds ?? "–"),
      seconds: duration(report.seconds),
      ...(await more?.(shown, settings as Settings)),
    };
  };
}
