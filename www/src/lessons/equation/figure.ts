/** Three iterations side by side, one step at a time. */

import type { Method } from "../../protocol/types";
import type { LiveValues, Tools, View } from "../../shell/place";
import { chart, type Series } from "../../ui/chart";
import { heatMap } from "../../ui/colours";
import { element, onClick, putPixels } from "../../ui/dom";
import { LAST_STEP, type Problem, type Settings } from "./problem";
import type DirichletWorker from "./worker";

const METHODS = new Map<Method, string>([
  ["iterative", "Algorithm 1"],
  ["averaged", "Algorithm 2"],
  ["newton", "Newton"],
]);
/** Its Hessian is far from a multiple of I, which is what slows the paper's algorithms. */
const EXACT = "exp((x^2 + y^2)/2) + 3x^2";

export function figure({ store, solver }: Tools<Settings>): View<Problem> {
  const ask = solver.part<DirichletWorker>("lessons/equation");
  const live: LiveValues = {};
  onClick("#next-step", () => store.set({ step: Math.min(LAST_STEP, store.settings.step + 1) }));
  const solve = async ({ step }: Problem): Promise<boolean> => {
    const series: Series[] = [];
    for (const [method, name] of METHODS) {
      const report = await ask((worker) =>
        worker.solve("square", 0.25, { exact: EXACT, method, degree: 6, max_iterations: step, plain: true }, 2),
      );
      if (!report) return false;
      const { errors } = await ask((worker) => worker.slice(0, 200));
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
  return { solve, draw: () => undefined, live };
}
