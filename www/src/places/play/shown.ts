import type { Recipe } from "../../pictures/recipe";
import type {
  Density,
  PictureKey,
  Point,
  Rival,
  Role,
  SceneMesh,
  SolverMesh,
  TransportProblem,
  Weighing,
} from "../../protocol/types";
import { MapGrid } from "../../render/map-grid";
import { SolidGrid } from "../../render/solid-grid";
import type { Solver } from "../../solver/client";
import type { Settings } from "./problem";

export const RIVALS = ["concentric", "knothe", "turned"] as const;

export interface Facts {
  problem: TransportProblem;
  isSolid: boolean;
  /** Whether it was solved coarsely, to keep up with a hand or a live source. */
  isDraft: boolean;
  /** The source's columns, rows and slices. */
  shape: number[];
  targetShape: number[];
  halfSides: Point;
  targetSides: Point;
  /** For a live frame, whose source is only a small copy: the picture that colours it. */
  colours?: PictureKey;
  /** The same for all frames of one problem. */
  series?: object;
  /** The roles whose pictures have no transparent parts and no plain ground. */
  photos: Role[];
  /** If the source is the working copy of a large photo: how to open that, and its longer side. */
  original?: { recipe: Recipe; side: number } | undefined;
}

/** The map that the worker holds, with what has been asked about it so far. */
export class Shown {
  readonly facts: Facts;
  readonly #solver: Solver;
  /** The last answer to each kind of question, and what exactly was asked. */
  readonly #answers = new Map<string, { question: string; answer: unknown }>();

  constructor(solver: Solver, facts: Facts) {
    this.#solver = solver;
    this.facts = facts;
  }

  get weighing(): Weighing {
    const { mode, contrast, heavy, empty_below } = this.facts.problem;
    return { contrast, heavy, empty_below, is_shape: mode === "shape" };
  }

  /** Whether parts of its pictures can be empty. */
  get mayHaveGaps(): boolean {
    const { mode, contrast } = this.facts.problem;
    return mode === "shape" || (mode === "mass" && contrast === Infinity);
  }

  /** The other map that the settings ask for, if this one has rivals. */
  rival({ rival, angle }: Pick<Settings, "rival" | "angle">): Rival | undefined {
    const { mode, onto } = this.facts.problem;
    if (rival === "none" || mode !== "free" || onto !== "disc") return undefined;
    return rival === "turned" ? { kind: rival, degrees: angle } : { kind: rival };
  }

  /** Spares the worker a question, where the result's pane has the mesh already. */
  keepMesh(rival: Rival | undefined, mesh: SceneMesh): void {
    this.#answers.set("mesh", { question: JSON.stringify(rival ?? null), answer: mesh });
  }

  grid(rival?: Rival): Promise<MapGrid> {
    return this.#remembered("grid", rival, async () => new MapGrid(this.facts.halfSides, await this.#mesh(rival)));
  }

  solidGrid(): Promise<SolidGrid> {
    return this.#remembered("solidGrid", null, async () => new SolidGrid(await this.#mesh()));
  }

  /** By the rivals' kinds. It is empty where the map has no rivals. */
  async rivalCosts(angle: number): Promise<Map<string, number>> {
    const costs = new Map<string, number>();
    for (const kind of RIVALS) {
      const rival = this.rival({ rival: kind, angle });
      if (!rival) continue;
      const find = (): Promise<number> => this.#solver.ask(({ transport }) => transport.rivalCost(rival));
      costs.set(kind, await this.#remembered(kind, rival, find));
    }
    return costs;
  }

  solverMesh(): Promise<SolverMesh | null> {
    return this.#remembered("solverMesh", null, () => this.#solver.ask(({ transport }) => transport.solverMesh()));
  }

  solverEdges(): Promise<Float64Array> {
    return this.#remembered("solverEdges", null, () => this.#solver.ask(({ transport }) => transport.solverEdges()));
  }

  /** `undefined` where it is constant. */
  async density(role: Role): Promise<Density | undefined> {
    const { problem } = this.facts;
    if (problem.mode === "free" || (role === "target" && problem.onto !== "picture")) return undefined;
    return this.#remembered(role, null, () =>
      this.#solver.ask(({ sources }) => sources.density(problem[role], this.weighing)),
    );
  }

  #mesh(rival?: Rival): Promise<SceneMesh> {
    return this.#remembered("mesh", rival, () => this.#solver.ask(({ transport }) => transport.sceneMesh(rival)));
  }

  async #remembered<T>(kind: string, details: unknown, ask: () => Promise<T>): Promise<T> {
    const question = JSON.stringify(details ?? null);
    const known = this.#answers.get(kind);
    const answer = known?.question === question ? (known.answer as T) : await ask();
    this.#answers.set(kind, { question, answer });
    return answer;
  }
}
