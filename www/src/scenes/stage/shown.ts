import type { Settings } from "../../app/settings";
import type { Density, Point, Rival, Role, SolverMesh, TransportProblem, Weighing } from "../../protocol/types";
import { MapGrid } from "../../render/map-grid";
import type { Solver } from "../../solver/client";

export const RIVALS = ["concentric", "knothe", "turned"] as const;

export interface Facts {
  problem: TransportProblem;
  isSolid: boolean;
  /** The source's columns, rows and slices. */
  shape: number[];
  halfSides: Point;
  targetSides: Point;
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

  grid(rival?: Rival): Promise<MapGrid> {
    return this.#remembered(
      "grid",
      rival,
      async () =>
        new MapGrid(this.facts.halfSides, await this.#solver.ask(({ transport }) => transport.sceneMesh(rival))),
    );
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

  /** `undefined` where it is constant. */
  async density(role: Role): Promise<Density | undefined> {
    const { problem } = this.facts;
    if (problem.mode === "free" || (role === "target" && problem.onto !== "picture")) return undefined;
    return this.#remembered(role, null, () =>
      this.#solver.ask(({ transport }) => transport.density(`${role} ${problem[role]}`, this.weighing)),
    );
  }

  async #remembered<T>(kind: string, details: unknown, ask: () => Promise<T>): Promise<T> {
    const [question, known] = [JSON.stringify(details ?? null), this.#answers.get(kind)];
    const answer = known?.question === question ? (known.answer as T) : await ask();
    this.#answers.set(kind, { question, answer });
    return answer;
  }
}
