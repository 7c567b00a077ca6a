import { connectControls } from "./controls";
import { Director } from "./director";
import { connectFigures } from "./figures";
import { connectIntake } from "./intake";
import { connectSaving } from "./saving";
import { startSolver } from "./solver/client";
import type { Report, Stroke } from "./solver/types";
import { connectBrush } from "./stage/brush";
import { connectCentre } from "./stage/centre";
import { connectOutline } from "./stage/outline";
import { Panes } from "./stage/panes";
import { connectTurning } from "./stage/turning";
import { showError } from "./status";
import { Store } from "./store";

declare global {
  interface Window {
    /** For scripts. */
    brenier: {
      /** The latest report. */
      report?: Report;
      /** u and ∇u of the latest map at a list of points. */
      probe?: (points: number[][]) => Promise<{ values: number[]; mapped: number[][] }>;
      /** Paints mass onto the source, or removes all paint. */
      paint?: (stroke: Stroke | "clear") => void;
      /** The size of the solver's memory, which never shrinks. */
      memoryBytes?: () => Promise<number>;
    };
  }
}

async function start(store: Store): Promise<Director> {
  const solver = await startSolver();
  document.body.dataset.threads = String(solver.threads);
  const panes = new Panes(store, solver);
  const director = new Director(store, solver, panes);
  director.listeners.push({ report: (report) => (window.brenier.report = report) });
  window.brenier.probe = (points) => solver.studio.probe(points);
  window.brenier.paint = (stroke) => director.paint(stroke);
  window.brenier.memoryBytes = solver.memoryBytes;
  connectFigures(store, director);
  connectCentre(store, director);
  connectBrush(store, director);
  connectSaving(solver, director, panes);
  new ResizeObserver(() => director.refresh()).observe(panes.result);
  return director;
}

window.brenier = {};
const store = new Store();
connectControls(store);
connectOutline(store);
connectTurning(store);
const started = start(store);
started.catch(showError);
// A picture that arrives while the solver loads waits for it.
connectIntake((role, files) => void started.then((director) => director.open(role, files), showError));
