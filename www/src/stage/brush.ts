import type { Director } from "../director";
import { element, onClick } from "../dom";
import type { Store } from "../store";
import { onDrag } from "./pointer";

const RADIUS = 0.14;

/** Lets the user paint mass onto the source. */
export function connectBrush(store: Store, director: Director): void {
  const [button, frame] = [element("#brush", HTMLElement), element("#source-pane .frame", HTMLElement)];
  const isEnabled = (): boolean => button.ariaPressed === "true" && store.settings.mode === "mass" && !store.isSolid;
  const showCursor = (): void => void frame.classList.toggle("paintable", isEnabled());
  onClick("#brush", () => {
    button.ariaPressed = String(button.ariaPressed !== "true");
    showCursor();
  });
  onClick("#clear-paint", () => director.paint("clear"));
  onDrag(frame, frame, {
    isEnabled,
    move: (from, to) => {
      store.drag({});
      director.paint({ from, to, radius: RADIUS });
    },
    end: () => store.set({}),
  });
  store.watch(showCursor);
}
