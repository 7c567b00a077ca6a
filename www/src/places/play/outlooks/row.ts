/** The row of thumbnails. Each is the user's own picture, solved small while the page has nothing else to do. */

import { transfer } from "comlink";

import { glimpse } from "../../../pictures/glimpse";
import { contentOf } from "../../../pictures/recipe";
import type { Tools } from "../../../shell/place";
import { element, make, putPixels } from "../../../ui/dom";
import { outlineTones, suitGround } from "../../../ui/grounds";
import { after } from "../../../ui/timing";
import { changed, type Setup } from "../../../work/setup";
import { hasSlices, holdsPhoto, recipeOf } from "../../../work/slots";
import { hasFaces, isRelit, KEYS, motionOf, problem, type Settings } from "../problem";
import type { Shown } from "../shown";
import type { Stage } from "../stage";
import type OutlookWorker from "../worker";
import { type Outlook, outlooksOf } from "./list";

/** The side of a thumbnail, and of the pictures that it is made from. */
const SIZE = 128;
/** The work must have been left alone for so long before each is solved. */
const QUIET_MS = 250;

/** It keeps the frame of the tile before it, which is dimmed until it is drawn anew. */
function tile(
  { words, change }: Outlook,
  sample: string,
  choose: () => void,
  before: Element | undefined,
): HTMLElement {
  const frame =
    before?.firstElementChild ?? make("span", { className: "frame" }, make("canvas", { width: 1, height: 1 }));
  frame.classList.add("stale");
  const parts = [frame, words];
  if (change) return make("button", { type: "button", onclick: choose }, ...parts);
  return make("a", { href: `#view=stipple&sample=${sample}` }, ...parts);
}

function showIn(tile: HTMLElement, pixels: ImageData, isPhoto: boolean): void {
  const frame = element(".frame", HTMLElement, tile);
  frame.classList.remove("stale");
  putPixels(element("canvas", HTMLCanvasElement, frame), pixels);
  suitGround(frame, isPhoto ? [] : outlineTones(pixels));
}

async function pixelsOf(
  { solver }: Tools<Settings>,
  setup: Setup<Settings>,
  shown: Shown,
  { change }: Outlook,
): Promise<ImageData> {
  const ask = solver.part<OutlookWorker>("places/play");
  const key = shown.facts.problem.sample;
  if (!change) return ask((worker) => worker.stippled(key, SIZE));
  const next = changed(setup, { ...change, turn: KEYS.turn.initial, zoom: 1 });
  const { transport, pictures } = problem(next, { resting: next, isHurried: false });
  const target = pictures.target && (await glimpse({ ...pictures.target, framing: undefined }, 2 * SIZE));
  const view = {
    ...motionOf(next.settings, hasFaces(next)),
    size: SIZE,
    show: { kind: isRelit(next) ? "relit" : "picture" },
  } as const;
  return ask((worker) => worker.carried(key, target && transfer(target, [target.data.buffer]), transport, view));
}

export function connectOutlooks(tools: Tools<Settings>, stage: Stage): void {
  const { store } = tools;
  const row = element("#outlooks", HTMLElement);
  /** What the tiles are for, and those that have yet to be drawn. */
  let shownFor = "";
  let waiting: { outlook: Outlook; tile: HTMLElement }[] = [];
  let changes = 0;
  let isDrawing = false;

  const drawWaiting = async (): Promise<void> => {
    let quietSince: number | undefined;
    // The lessons share the stage, and have other pictures.
    while (waiting[0] && store.isOnShow && store.setup.place.key === "view") {
      const next = waiting[0];
      // Without WebGL2, a motion needs the worker for each of its frames.
      if (quietSince !== changes || (stage.arrival.isUnderWay && !stage.panes.scene)) {
        quietSince = changes;
        await after(QUIET_MS);
        continue;
      }
      if (!(await tools.settled()) || !stage.shown || store.isDragging || stage.isLive) return;
      if (quietSince !== changes) continue;
      const { setup } = store;
      // What cannot be solved, such as the dots of a black logo, is left without a picture.
      const pixels = await pixelsOf(tools, setup, stage.shown, next.outlook).catch(() => new ImageData(1, 1));
      if (waiting[0] !== next) continue;
      showIn(next.tile, pixels, holdsPhoto(setup, "sample"));
      waiting.shift();
    }
  };

  store.watch(({ kind }) => {
    changes += 1;
    if (kind === "passing" || store.setup.place.key !== "view") return;
    const { setup } = store;
    const content = JSON.stringify([contentOf(recipeOf(setup, "sample")), setup.settings["target-word"]]);
    if (shownFor === (shownFor = content)) return;
    const choose = ({ change }: Outlook): void => {
      store.set(change);
      stage.arrival.expect();
    };
    const tiles = outlooksOf(setup).map((outlook, index) => ({
      outlook,
      tile: tile(outlook, setup.settings.sample, () => choose(outlook), row.children[index]),
    }));
    row.replaceChildren(...tiles.map((own) => own.tile));
    waiting = hasSlices(setup, "sample") ? [] : tiles;
    row.ariaBusy = String(waiting.length > 0);
  });
  stage.listeners.push({
    finish: (isSolved) => {
      if (!isSolved || isDrawing || row.getClientRects().length === 0) return;
      isDrawing = true;
      void drawWaiting().finally(() => {
        isDrawing = false;
        row.ariaBusy = String(waiting.length > 0);
      });
    },
  });
}
