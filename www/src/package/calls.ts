/** One call for each job. */

import type { DistanceSettings, Onto, Settings, Weighing } from "../protocol/types";
import type { Abortable, Control, Drawing, Input, Pixels, PointList } from "./data";
import { BrenierError } from "./errors";
import { checkedInput, checkedInputs, checkedOptions, checkedPoints, type Copied, copied } from "./inputs";
import type * as Results from "./results";
import type { BlendOptions, DirichletOptions, FlowOptions, LensOptions, PlanOptions } from "./settings";
import { type Listening, solve } from "./solving";

/** The settings, which go to the worker, and what stays here. */
function parted<T extends Control>(options: T): [Copied<Omit<T, keyof Control>>, Control] {
  const { signal, onProgress, ...settings } = checkedOptions(options);
  return [copied("options", settings), { signal, onProgress }];
}

/** A method that takes one object of options. */
function withOptions<Own extends object, Answer>(
  ask: (settings: Own, control: Abortable) => Promise<Answer>,
): (options?: Own & Abortable) => Promise<Answer> {
  return async (options) => {
    const { signal, ...settings } = checkedOptions<Abortable>(options ?? {});
    return ask(copied("options", settings) as Own, { signal });
  };
}

function drawing(pixels: Pixels): Drawing {
  const { data, width, height } = pixels;
  return "ImageData" in globalThis ? new ImageData(data as ImageDataArray, width, height) : (pixels as Drawing);
}

function drawMethod<View extends object>(
  ask: (query: "draw", given: [View], control: Abortable) => Promise<Pixels>,
): (view?: View & Abortable) => Promise<Drawing> {
  return withOptions((view: View, control) => ask("draw", [view], control).then(drawing));
}

const ownBytes = (bytes: Uint8Array): Uint8Array<ArrayBuffer> => bytes as Uint8Array<ArrayBuffer>;

/**
 * Carries a picture or a volume by the cheapest map onto `disc`, `square`, `ball`, `cube` or another picture. By default
 * that is the disc, or for a volume the ball. The picture only rides along, unless the `mode` is `mass` or `shape`.
 */
export async function transport(
  source: Input,
  onto?: Onto | Input,
  options: Settings & Control = {},
): Promise<Results.TransportMap> {
  const [settings, control] = parted(options);
  const given = checkedInput("source", source);
  const target = typeof onto === "string" || onto === undefined ? onto : checkedInput("target", onto);
  const [{ report }, ask] = await solve("transport", [given, target, settings], control);
  return {
    report,
    probe: async (points, own) => ask("probe", [checkedPoints("points", points)], own),
    preimages: async (points, own) => ask("preimages", [checkedPoints("points", points)], own),
    forward: (own) => ask("table", [false], own),
    inverse: (own) => ask("table", [true], own),
    potential: (own) => ask("potential", [], own),
    density: async (time = 1, own) => ask("density", [copied("time", time)], own),
    draw: drawMethod(ask),
  };
}

/**
 * The Wasserstein distance between two pictures, vectors or volumes, in pixels or in the unit of their spacing. A number
 * has no report, so this rejects if it has not converged. `distances` gives the report.
 */
export async function distance(a: Input, b: Input, options: DistanceSettings & Control = {}): Promise<number> {
  const [settings, control] = parted(options);
  const [{ report }] = await solve("distances", [[checkedInput("a", a), checkedInput("b", b)], settings], control);
  const [length = NaN, error = NaN] = [report.distances[0]?.[1], report.estimated_errors[0]?.[1]];
  if (report.converged) return length;
  const found = `The distance did not converge: it is about ${length.toPrecision(6)}, with an estimated error of ${error.toPrecision(2)}.`;
  throw new BrenierError("not-converged", [found, ...report.notes, "distances([a, b]) gives the report."].join(" "));
}

/** The distances between every two inputs, each with an estimate of its error. */
export async function distances(
  inputs: readonly Input[],
  options: DistanceSettings & Control = {},
): Promise<Results.Distances> {
  const [settings, control] = parted(options);
  return (await solve("distances", [checkedInputs(inputs), settings], control))[0];
}

/** The Wasserstein barycentre of two or more pictures or volumes. */
export async function blend(
  inputs: readonly Input[],
  options: BlendOptions & Control = {},
): Promise<Results.Barycentre> {
  const [settings, control] = parted(options);
  const [result, ask] = await solve("blend", [checkedInputs(inputs), settings], control);
  return { ...result, draw: drawMethod(ask) };
}

/** So many points, whose cells hold equal shares of the picture's mass. */
export async function stipple(
  picture: Input,
  points: number,
  options: Weighing & Control = {},
): Promise<Results.Stippling> {
  const [settings, control] = parted(options);
  const [result, ask] = await solve(
    "stipple",
    [checkedInput("picture", picture), copied("points", points), settings],
    control,
  );
  return {
    ...result,
    draw: drawMethod(ask),
    svg: withOptions((plot, own) => ask("svg", [plot], own)),
  };
}

/** Gives a picture the colours of another. */
export async function recolour(picture: Input, like: Input, options: Control = {}): Promise<Results.Recoloured> {
  const [settings, control] = parted(options);
  const inputs = [checkedInput("picture", picture), checkedInput("like", like)] as const;
  const [{ report, image }, ask] = await solve("recolour", [...inputs, settings], control);
  return { report, image: drawing(image), draw: drawMethod(ask) };
}

/** The cheapest plan between points with one to three coordinates, or with `epsilon` the entropic one. */
export async function plan(
  sources: PointList,
  targets: PointList,
  options: PlanOptions & Control = {},
): Promise<Results.BalancedShipments> {
  const [settings, control] = parted(options);
  return (
    await solve("plan", [checkedPoints("sources", sources), checkedPoints("targets", targets), settings], control)
  )[0];
}

/** The same where mass may be made and destroyed, at a price. The weights are then the masses as they are. */
export async function unbalancedPlan(
  sources: PointList,
  targets: PointList,
  price: number,
  options: PlanOptions & Control = {},
): Promise<Results.UnbalancedShipments> {
  const [settings, control] = parted(options);
  const points = [checkedPoints("sources", sources), checkedPoints("targets", targets)] as const;
  return (await solve("unbalancedPlan", [...points, copied("price", price), settings], control))[0];
}

/** Designs a lens that throws the picture on a wall. Lengths are in millimetres. */
export async function lens(picture: Input, options: LensOptions & Control = {}): Promise<Results.LensDesign> {
  const [settings, control] = parted(options);
  const [{ report }, ask] = await solve("lens", [checkedInput("picture", picture), settings], control);
  return {
    report,
    draw: drawMethod(ask),
    solid: (own) => ask("solid", [], own),
    stl: (own) => ask("file", ["stl"], own).then(ownBytes),
    obj: (own) => ask("file", ["obj"], own).then(ownBytes),
  };
}

/** Lets a picture spread like heat, seep like a gas or walk as a crowd. `onStep` gets the masses at the start and after each step. */
export async function flow(picture: Input, options: FlowOptions & Listening = {}): Promise<Results.FlowEnd> {
  const { onStep, ...rest } = checkedOptions(options);
  const [settings, control] = parted(rest);
  const [result, ask] = await solve("flow", [checkedInput("picture", picture), settings], { ...control, onStep });
  return { ...result, draw: drawMethod(ask) };
}

/** Solves det D²u = f with u = g on the boundary. The domain is a name, such as `cube`, or the bytes of a Gmsh file. */
export async function dirichlet(
  domain: string | Uint8Array,
  options: DirichletOptions & Control,
): Promise<Results.DirichletSolution> {
  const [settings, control] = parted(options);
  if (typeof domain !== "string" && !ArrayBuffer.isView(domain))
    throw new BrenierError("argument", "domain must be a name, or the bytes of a Gmsh file as a Uint8Array");
  const [{ report }, ask] = await solve(
    "dirichlet",
    [typeof domain === "string" ? domain : new Uint8Array(domain), settings],
    control,
  );
  return {
    report,
    probe: async (points, own) => ask("probe", [checkedPoints("points", points)], own),
    slice: withOptions((view, own) => ask("slice", [view], own)),
    vtu: (own) => ask("vtu", [], own).then(ownBytes),
  };
}
