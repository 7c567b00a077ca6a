import { connectControls } from "./app/controls";
import { keepOffline, seekIsolation } from "./app/host";
import { connectIntake } from "./app/intake";
import { DROPS } from "./app/lessons";
import { lazily, Runner, type Scene } from "./app/runner";
import type { SettingName } from "./app/settings";
import { connectShell } from "./app/shell";
import { dismissNotice, showNotice } from "./app/status";
import { Store } from "./app/store";
import { Pictures } from "./pictures/pictures";
import type {
  BlendReport,
  DirichletReport,
  Points,
  Probe,
  RecolourReport,
  Report,
  StippleReport,
  Stroke,
} from "./protocol/types";
import { connectStage } from "./scenes/stage/connect";
import { connectPlayer } from "./scenes/stage/controls/player";
import { Stage } from "./scenes/stage/stage";
import { Solver } from "./solver/client";

declare global {
  interface Window {
    /** For scripts. */
    brenier: {
      /** The latest report, of the stage, the blend, the lab, a stipple or a recolouring. */
      report?: Report | BlendReport | DirichletReport | StippleReport | RecolourReport;
      /** u and ∇u of the latest map at a list of points. */
      probe: (points: Points) => Promise<Probe>;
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
  "tolerance",
  "plain",
  "thorough",
];

/** What the lessons' own figures solve again for. */
const FIGURE_SETTINGS: SettingName[] = [
  "lesson",
  "bakeries",
  "cafes",
  "cost",
  "supplies",
  "demands",
  "points",
  "scalings",
  "blur",
  "cell-weights",
  "sample",
  "target",
  "first",
  "second",
  "mode",
  "contrast",
  "heavy",
  "empty-below",
];

const [store, solver] = [new Store(), new Solver(showNotice)];
const pictures = new Pictures(
  solver,
  (role) => store.readingOf(role),
  (role, shape) => store.detailOf(role, shape),
);
const stage = new Stage(store, solver, pictures);
const dropSetting = (): (typeof DROPS)[string] =>
  store.settings.view === "play" ? DROPS[store.settings.lesson ?? ""] : undefined;

/** In a lesson, such a scene has the stage open dropped files. */
function takingFiles(scene: Scene): Scene {
  const prepare = async (): Promise<void> => {
    const before = store.own.sample;
    await stage.prepare();
    if (store.own.sample !== before && dropSetting() === "second") store.set({ second: "own" });
  };
  return { ...scene, prepare, key: () => `${scene.key()} ${pictures.edition} ${String(stage.hasFilesWaiting)}` };
}

let restingWeights = store.settings.weights;
const scenes: Record<Store["scene"], Scene> = {
  stage,
  lab: lazily(
    () => LAB_SETTINGS.map((name) => store.settings[name]),
    async () => new (await import("./scenes/lab/lab")).Lab(store, solver, () => runner.redraw()),
  ),
  blend: takingFiles(
    lazily(
      () => {
        // During a drag the last solve's maps serve.
        const { first, second, third, weights } = store.settings;
        if (!store.isDragging) restingWeights = weights;
        return [first, second, third, restingWeights];
      },
      async () => (await import("./scenes/blend/blend")).blendScene(store, solver, pictures),
    ),
  ),
  figure: takingFiles(
    lazily(
      () => FIGURE_SETTINGS.map((name) => store.settings[name]),
      async () =>
        (await import("./scenes/lessons/figures/index")).figureScene({
          store,
          solver,
          pictures,
          settled: () => runner.settled(),
        }),
    ),
  ),
  contents: { key: () => "", solve: () => Promise.resolve(true), draw: () => Promise.resolve() },
  line: lazily(
    () => null,
    async () => (await import("./scenes/lessons/figures/line")).lineScene(store),
  ),
  methods: lazily(
    () => store.settings.step,
    async () => (await import("./scenes/lessons/figures/methods")).methodsScene(store, solver),
  ),
};
const runner: Runner = new Runner(solver, () => scenes[store.scene]);

function onUsersChange(): void {
  dismissNotice();
  runner.refresh();
}

function paint(stroke: Stroke | "clear"): void {
  stage.paint(stroke);
  onUsersChange();
}

window.brenier = {
  probe: (points) => solver.ask(({ transport }) => transport.probe(points)),
  memoryBytes: () => solver.ask((remote) => remote.memoryBytes()),
  paint,
};
stage.listeners.push({ report: (report) => (window.brenier.report = report) });

connectControls(store);
connectShell(store);
connectStage(store, solver, runner, stage, paint);
connectIntake((role, files) => {
  stage.open(role, files);
  if (store.scene === "stage" || dropSetting()) onUsersChange();
  else store.set({ view: "play", lesson: null });
});
store.watch(() => {
  // If the download fails, the finisher says so.
  if (store.settings.lesson)
    import("./scenes/lessons/card").then(
      ({ showText }) => showText(store),
      () => undefined,
    );
});
runner.finishers.push(async (isSolved) => {
  if (!store.settings.lesson) return;
  await (await import("./scenes/lessons/card")).showNumbers(store, stage, isSolved ? scenes[store.scene] : undefined);
});
const isPlayersChange = connectPlayer(store);
store.watch(() => (isPlayersChange() ? runner.redraw() : onUsersChange()));

// Until the host is settled a reload may come, and work would be wasted.
void seekIsolation(() => !stage.hasFilesWaiting).then(async () => {
  runner.start();
  await runner.settled();
  keepOffline(solver.hasThreads ? ["decoders"] : ["decoders", "plain"]);
});
