/** Lesson 7: three iterations side by side, one step at a time. */

import { chart, type Series } from "../chart";
import { heatMap } from "../colours";
import { element, onClick } from "../dom";
import type { Scene } from "../runner";
import type { Solver } from "../solver/client";
import type { Store } from "../store";
import { live } from "./live";

const METHODS = { iterative: "Algorithm 1", averaged: "Algorithm 2", newton: "Newton" };
/** Its Hessian is far from a multiple of I, which is what slows the paper's algorithms. */
const EXACT = "exp((x^2 + y^2)/2) + 3x^2";
const LAST_STEP = 40;

export function methodsScene(store: Store, solver: Solver): Pick<Scene, "solve" | "draw"> {
  onClick("#next-step", () => store.set({ step: Math.min(LAST_STEP, store.settings.step + 1) }));
  const solve = async (): Promise<boolean> => {
    const [{ step }, series] = [store.settings, [] as Series[]];
    for (const [method, name] of Object.entries(METHODS)) {
      const report = await solver.ask(({ laboratory }) =>
        laboratory.solve("square", 0.25, { exact: EXACT, method, degree: 6, max_iterations: step }, 2),
      );
      if (!report) return false;
      const { errors } = await solver.ask(({ laboratory }) => laboratory.slice(0, 200));
      const pane = element(`#methods [data-method=${method}]`, HTMLElement);
      element(".key", HTMLElement, pane).replaceChildren(
        heatMap(element("canvas", HTMLCanvasElement, pane), errors, "diverging"),
      );
      series.push({ name, values: report.history.map((iterate) => iterate.residual) });
      live[method] = report.history.at(-1)?.residual.toExponential(1);
    }
    live.step = String(step);
    element("#methods-chart", HTMLElement).replaceChildren(
      chart("Largest residual", series, { steps: Math.max(10, step) }),
    );
    return true;
  };
  return { solve, draw: () => Promise.resolve() };
}
