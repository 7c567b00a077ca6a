import { connectCard } from "./lessons/course/connect";
import { COURSE, LESSON_PLACES } from "./lessons/index";
import { connectOwnLesson } from "./lessons/own/connect";
import { FileStore } from "./pictures/file-store";
import { Pictures } from "./pictures/pictures";
import { PLACES } from "./places/index";
import { connectAddress } from "./shell/address";
import { connectControls } from "./shell/controls";
import { connectCropping } from "./shell/cropping";
import { Desk } from "./shell/desk";
import { connectFrame } from "./shell/frame";
import { connectHooks } from "./shell/hooks";
import { hasReloadedItself, keepOffline, seekIsolation } from "./shell/host";
import { connectIntake } from "./shell/intake";
import { Keeper } from "./shell/keeper";
import { connectLinkedFile } from "./shell/linked-file";
import { connectMessages } from "./shell/messages";
import { Runner } from "./shell/runner";
import { connectSaving } from "./shell/saving/buttons";
import { stopRecording } from "./shell/saving/recording";
import { connectSharing } from "./shell/saving/sharing";
import { connectSlides } from "./shell/slides";
import { dismissNotice, setBusy, setOutcome, showNotice } from "./shell/status";
import { restoreSteps } from "./shell/stored-steps";
import { connectUndoing } from "./shell/undoing";
import { Views } from "./shell/views";
import { Solver } from "./solver/client";
import { SITE_LAUNCHER } from "./solver/site-launcher";
import { onClick } from "./ui/dom";
import { stepTo, Timeline } from "./work/timeline";
import { newWork } from "./work/work";

const places = [...PLACES, ...LESSON_PLACES] as const;
const restored = restoreSteps(places);
const desk = new Desk(places, restored?.timeline ?? new Timeline(stepTo(newWork(places))));
desk.notes = restored?.notes ?? [];
const firstHash = location.hash;
const isFirstVisit = (hasReloadedItself() || !restored) && firstHash === "";
connectAddress(desk, restored !== undefined);

const files = new FileStore();
const keeper = new Keeper(desk, files, restored?.tab);
const solver = new Solver(SITE_LAUNCHER, {
  onStart: (threads) => (document.body.dataset.threads = String(threads)),
  onSetback: showNotice,
});
const pictures = new Pictures(solver, files);
const runner: Runner = new Runner({ solver, wanted: () => views.wanted(), setOutcome, setBusy });
const views = new Views(desk, {
  solver,
  pictures,
  redraw: () => runner.redraw(),
  settled: () => runner.settled(),
  solveAgain: () => runner.solveAgain(),
  open: (given, slot) => take(given, slot),
  isFirstVisit,
});
const saver = { desk, files, runner, views, solver };

connectHooks(saver);
connectControls(desk);
connectFrame(desk);
connectUndoing(desk);
connectMessages();
connectSlides(desk);
connectSaving(saver);
connectSharing(saver);
connectCropping(desk, pictures);
const take = connectIntake({ desk, files, pictures, views }, runner);
views.connect();
connectCard(COURSE, desk, runner, views);
connectOwnLesson(desk);
onClick("#stop", () => stopRecording() || views.current?.player?.stop() === true || runner.stop());
onClick("#resume", () => runner.resume());
// The page is not ready until a reload would be safe.
runner.finishers.push(
  (isSolved) => views.showNotes(isSolved),
  () => keeper.stored,
);
desk.watch(({ isUsers }) => {
  if (isUsers) dismissNotice();
  runner[isUsers ? "refresh" : "redraw"]();
});

// Until the host is settled a reload may come, and work would be wasted.
void Promise.all([seekIsolation(() => !runner.hasTasks), keeper.connect()]).then(async () => {
  connectLinkedFile({ desk, files }, runner, firstHash);
  runner.start();
  await runner.settled();
  keepOffline(solver.hasThreads ? ["decoders"] : ["decoders", "plain"]);
});
