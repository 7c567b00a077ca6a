/** Three iterations side by side, one step at a time. */

import type { LiveValues, Scene } from "../../../app/runner";
import { limitsOf } from "../../../app/settings";
import type { Store } from "../../../app/store";
import type { Method } from "../../../protocol/types";
import type { Solver } from "../../../solver/client";
import { chart, type Series } from "../../../ui/chart";
import { heatMap } from "../../../ui/colours";
import { element, onClick, putPixels } from "../../../ui/dom";

const METHODS = new Map<Method, string>([
  ["iterative", "Algorithm 1"],
  ["averaged", "Algorithm 2"],
  ["newton", "Newton"],
]);
/** Its Hessian is far from a multiple of I, which is what slows the paper's algorithms. */
const EXACT = "exp((x^2 + y^2)/2) + 3x^2";
const [, LAST_STEP = 0] = limitsOf("step") ?? [];

export function methodsScene(store: Store, solver: Solver): Omit<Scene, "key"> {
  const live: LiveValues = {};
  onClick("#next-step", () => store.set({ step: Math.min(LAST_STEP, store.settings.step + 1) }));
  const solve = async (): Promise<boolean> => {
    const [{ step }, series] = [store.settings, [] as Series[]];
    for (const [method, name] of METHODS) {
      const report = await solver.ask(({ lesson }) =>
        lesson.solve("square", 0.25, { exact: EXACT, method, degree: 6, max_iterations: step, plain: true }, 2),
      );
      if (!report) return false;
      const { errors } = await solver.ask(({ lesson }) => lesson.slice(0, 200));
      const pane = element(`#methods [data-method=${method}]`, HTMLElement);
      const { pixels, key } = heatMap(errors, "diverging");
      putPixels(element("canvas", HTMLCanvasElement, pane), pixels);
      element(".key", HTMLElement, pane).replaceChildren(key);
      series.push({ name, values: report.history.map((iterate) => iterate.residual) });
      live[method] = report.history.at(-1)?.residual.toExponential(1);
    }
    live.step = String(step);
    element("#methods-chart", HTMLElement).replaceChildren(
      chart("Largest residual", series, { steps: Math.max(10, step) }),
    );
    return true;
  };
  return { solve, draw: () => Promise.resolve(), values: () => live };
}
