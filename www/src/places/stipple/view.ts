import { borders } from "../../figures/marks";
import {
  check,
  choice,
  frame,
  pane,
  picker,
  picture,
  row,
  saver,
  sheet,
  slider,
  textField,
  when,
} from "../../figures/widgets";
import { nameOfFiles, type Recipe } from "../../pictures/recipe";
import type { StippleReport } from "../../protocol/types";
import type { LiveValues, Saved, Tools, View } from "../../shell/place";
import type { AskPart } from "../../solver/client";
import { putPixels } from "../../ui/dom";
import { duration, percent } from "../../ui/format";
import { canvasOf, toPng } from "../../ui/png";
import type { Problem, Settings } from "./problem";
import type StippleWorker from "./worker";

const SHOWN_SIZE = 1400;

function titleOf(recipe: Recipe): string {
  return "files" in recipe ? nameOfFiles(recipe.files) : "example" in recipe ? recipe.example : "drawing";
}

/** A picture's stipple, with the cells of its dots on top. */
export class Stippling<S extends Pick<Settings, "outlines">> implements View<Problem> {
  readonly canvas = picture("The picture, or its stipple");
  readonly marks = sheet("The cells and their sites", 1);
  readonly live: LiveValues = {};
  readonly #tools: Tools<S>;
  readonly #ask: AskPart<StippleWorker>;
  #solved: { title: string; report: StippleReport; outlines?: SVGElement } | undefined;

  constructor(tools: Tools<S>) {
    this.#tools = tools;
    this.#ask = tools.solver.part<StippleWorker>("places/stipple");
  }

  async solve({ picture: recipe, weighing, points }: Problem): Promise<boolean> {
    const { sample } = await this.#tools.pictures.provide({ sample: recipe });
    const report = await this.#ask((worker) => worker.solve(sample.key, weighing, points));
    if (!report) return false;
    putPixels(this.canvas, await this.#ask((worker) => worker.draw(SHOWN_SIZE)));
    this.#solved = { title: titleOf(recipe), report };
    window.brenier.report = report;
    Object.assign(this.live, {
      points: String(report.sites.length),
      error: percent(Math.max(report.mass_error, 1e-4)),
      seconds: duration(report.seconds),
    });
    return true;
  }

  async draw(): Promise<void> {
    const solved = this.#solved;
    const { outlines } = this.#tools.store.settings;
    if (solved && outlines) solved.outlines ??= borders(await this.#ask((worker) => worker.outlines()), "border fine");
    this.marks.replaceChildren(...(outlines && solved?.outlines ? [solved.outlines] : []));
  }

  notes(): string[] {
    return this.#solved?.report.notes ?? [];
  }

  save(kind: string): Promise<Saved> | undefined {
    const named = async (content: Promise<Blob>): Promise<Saved> => [await content, `brenier-stipple.${kind}`];
    if (kind === "svg") return named(this.#ask((worker) => worker.svg(this.#solved?.title ?? "")));
    if (kind !== "png") return undefined;
    return named(this.#ask((worker) => worker.draw()).then((pixels) => toPng(canvasOf(pixels))));
  }
}

export function stippleControls(): Record<"dots" | "picture" | "saving", HTMLElement> {
  return {
    dots: row(slider("Dots", "points", [100, 20_000, 100]), check("Show the cells", "outlines")),
    picture: row(
      picker("The picture", "sample"),
      when("sample-word", textField("The word", "word")),
      choice("Which parts get more", "heavy", { light: "Bright", dark: "Dark" }),
      slider("Leave empty all tones under", "empty-below", [0, 1, 0.01]),
    ),
    saving: row(saver("Save SVG", "svg")),
  };
}

export function stippleView(tools: Tools<Settings>): View<Problem> {
  const view = new Stippling(tools);
  const controls = stippleControls();
  const parts = {
    panes: [pane("The picture in dots", frame(view.canvas, view.marks))],
    controls: [controls.picture, controls.dots, controls.saving],
  };
  return Object.assign(view, { parts });
}
