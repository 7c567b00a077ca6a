/** The centre of the rays and the matching rounds, with which the paper's examples are replayed. */

import type { Store } from "../../../shell/store";
import type { Point } from "../../../protocol/types";
import { element, onClick, setText } from "../../../ui/dom";
import { onArrows, onDrag, stepped } from "../../../ui/pointer";
import type { Stage } from "../stage";
import { KEYS, type Settings } from "../problem";

/** Closer to the boundary, the rays leave one side of the picture almost no room. */
const REACH = 0.9;

export function connectCentre(store: Store<Settings>, stage: Stage): void {
  const handle = element("#centre", HTMLButtonElement);
  // Only the early rounds depend on the centre, so moving it goes back to the first.
  const movedTo = ([x, y]: Point): Partial<Settings> => {
    const depth = store.settings.onto === "disc" ? Math.hypot(x, y) : Math.max(Math.abs(x), Math.abs(y));
    const centre = [x, y].map((along) => Math.round((100 * along) / Math.max(1, depth / REACH)) / 100);
    return { centre, rounds: store.settings.rounds ?? 1 };
  };
  onDrag(handle, element("#result-pane .frame", HTMLElement), {
    isEnabled: () => true,
    move: (_, to) => {
      store.drag(movedTo(to));
    },
    end: () => {
      store.set();
    },
  });
  onArrows(
    handle,
    () => true,
    (direction) => {
      const [x = 0, y = 0] = store.settings.centre;
      store.set(movedTo(stepped([x, y], direction)));
    },
  );
  onClick("[data-centre]", (button) => {
    store.set({ centre: KEYS.centre.parse(button.dataset.centre ?? "") ?? KEYS.centre.initial, rounds: 1 });
  });

  const round = (): number => store.settings.rounds ?? stage.summary?.rounds ?? 1;
  const goTo = (rounds: number | null): void => {
    store.set({ rounds });
  };
  onClick("#first-round", () => goTo(1));
  onClick("#previous-round", () => goTo(Math.max(1, round() - 1)));
  onClick("#next-round", () => goTo(stage.summary?.complete ? store.settings.rounds : round() + 1));
  onClick("#all-rounds", () => goTo(null));

  stage.listeners.push({ report: ({ rounds }) => setText("#round", String(rounds ?? "")) });
  store.watch(() => {
    const [x = 0, y = 0] = store.settings.centre;
    Object.assign(handle.style, { left: `${50 + 50 * x}%`, top: `${50 - 50 * y}%` });
    element("#all-rounds", HTMLElement).ariaPressed = String(store.settings.rounds === null);
  });
}
