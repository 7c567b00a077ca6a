import { LIBRARY } from "../../protocol/constants";
import type { Equation, Method, Problem as Dirichlet } from "../../protocol/types";
import { turn, zoom } from "../../work/keys";
import { everyName, flag, number, oneOf, optional, text, type Values, whole } from "../../work/setting";
import type { Setup } from "../../work/setup";

const { problem: usual } = LIBRARY.defaults;
const { limits } = LIBRARY;
/** The points along a side on which errors are measured. */
const GRIDS = { paper: LIBRARY.paper_grid, quick: 81 };

export const KEYS = {
  domain: oneOf<string>("cube", ...LIBRARY.domains.map(({ name }) => name)),
  given: oneOf("exact", "data"),
  exact: text("u3ds3"),
  f: text("1"),
  g: text("0"),
  equation: oneOf(usual.equation, ...everyName<Equation>({ "monge-ampere": true, poisson: true })),
  degree: whole(usual.degree, ...limits.degree),
  smoothness: whole(usual.smoothness, ...limits.smoothness),
  h: number(0.5, 0.001, 1),
  method: oneOf(usual.method, ...everyName<Method>({ newton: true, anderson: true, iterative: true, averaged: true })),
  adapt: flag(),
  tolerance: optional(number(1, 1e-16, 1)),
  plain: flag(),
  estimated: flag(),
  slice: number(0.5, 0, 1),
  surfaces: oneOf("levels", "solid"),
  thorough: flag(),
  turn,
  zoom,
};

export type Settings = Values<typeof KEYS>;

export interface Problem {
  domain: string;
  h: number;
  dirichlet: Dirichlet;
  grid: number;
}

export function isFlat(domain: string): boolean {
  return LIBRARY.domains.some(({ name, dimension }) => name === domain && dimension === 2);
}

export function problem({ settings }: Setup<Settings>): Problem {
  const { domain, h, given, exact, f, g, equation, degree, smoothness, method, adapt, tolerance, plain } = settings;
  const data = given === "exact" ? { exact } : { f, g };
  return {
    domain,
    h,
    dirichlet: {
      ...data,
      equation,
      degree,
      smoothness,
      method,
      adapt,
      ...(tolerance !== null && { tolerance }),
      plain,
    },
    grid: settings.thorough || isFlat(domain) ? GRIDS.paper : GRIDS.quick,
  };
}
