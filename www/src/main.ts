import { connectControls } from "./controls";
import { element } from "./dom";
import { keepOffline, seekIsolation } from "./host";
import { connectIntake } from "./intake";
import { lazily, Runner, type Scene } from "./runner";
import type { SettingName } from "./settings";
import { connectShell } from "./shell";
import { Solver } from "./solver/client";
import type { DirichletReport, Report, Stroke } from "./solver/types";
import { connectCentre } from "./stage/centre";
import { connectFigures } from "./stage/figures";
import { connectLegend } from "./stage/legend";
import { connectOutline } from "./stage/outline";
import { connectPlayer } from "./stage/player";
import { showRace } from "./stage/race";
import { connectSaving } from "./stage/saving";
import { Stage } from "./stage/stage";
import { connectTools } from "./stage/tools";
import { connectTurning } from "./stage/turning";
import { Store } from "./store";

declare global {
  interface Window {
    /** For scripts. */
    brenier: {
      /** The latest report, of the stage or of the lab. */
      report?: Report | DirichletReport;
      /** u and ∇u of the latest map at a list of points. */
      probe: (points: number[][]) => Promise<{ values: number[]; mapped: number[][] }>;
      /** Paints mass onto the source, or removes all paint. */
      paint: (stroke: Stroke | "clear") => void;
      /** The size of the solver's memory, which never shrinks. */
      memoryBytes: () => Promise<number>;
    };
  }
}

const LAB_SETTINGS: SettingName[] = [
  "domain",
  "given",
  "exact",
  "f",
  "g",
  "equation",
  "degree",
  "smoothness",
  "h",
  "method",
  "adapt",
  "thorough",
];

const [store, solver] = [new Store(), new Solver()];
const stage = new Stage(store, solver);
const scenes: Record<Store["scene"], Scene> = {
  stage,
  lab: lazily(
    () => LAB_SETTINGS.map((name) => store.settings[name]),
    async () => new (await import("./lab/lab")).Lab(store, solver),
  ),
  line: lazily(
    () => null,
    async () => (await import("./lessons/line")).lineScene(store),
  ),
  methods: lazily(
    () => store.settings.step,
    async () => (await import("./lessons/methods")).methodsScene(store, solver),
  ),
};
const runner = new Runner(solver, () => scenes[store.scene]);

// Until the host is settled a reload may come, and work would be wasted.
let hasStarted = false;
function refresh(): void {
  if (hasStarted) runner.refresh();
}

window.brenier = {
  probe: (points) => solver.ask(({ studio }) => studio.probe(points)),
  memoryBytes: () => solver.ask((remote) => remote.memoryBytes()),
  paint: (stroke) => {
    stage.paint(stroke);
    refresh();
  },
};
stage.listeners.push({ report: (report) => (window.brenier.report = report) });
runner.finishers.push(
  () => (store.scene === "stage" ? showRace(store, stage) : undefined),
  async () => (store.settings.lesson ? (await import("./lessons/card")).showLesson(store, stage) : undefined),
);

for (const connect of [connectControls, connectShell, connectOutline, connectTurning, connectPlayer, connectLegend])
  connect(store);
connectFigures(store, stage);
connectCentre(store, stage);
connectTools(store, stage, refresh);
connectSaving(store, solver, runner, stage);
connectIntake((role, files) => {
  stage.open(role, files);
  if (store.scene === "stage") refresh();
  else store.set({ view: "play", lesson: null });
});
store.watch(refresh);
// A problem that has just failed is not tried again for the sake of a drawing.
function redraw(): void {
  if (document.body.dataset.state !== "error") refresh();
}
new ResizeObserver(redraw).observe(stage.panes.result);
element("#race-panel", HTMLElement).addEventListener("toggle", redraw);

void seekIsolation(() => !stage.hasFilesWaiting).then(async () => {
  hasStarted = true;
  refresh();
  await runner.settled();
  keepOffline();
});
