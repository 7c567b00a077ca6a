/** What a place shows, as layers of pixels and vectors. Every picture file is made from this. */

import { contextOf, make, makeSvg } from "../ui/dom";
import { clamp } from "../ui/numbers";

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** In the figure's units. An element needs no style sheet. */
export type Layer = SVGElement | ({ pixels: HTMLCanvasElement } & Box);

export interface Figure {
  /** In pixels, unless another size is asked for. */
  width: number;
  height: number;
  /** From the bottom to the top. */
  layers: Layer[];
  /** The colour that is behind it on screen, and whether it could be lost on another. */
  ground: string;
  needsGround: boolean;
}

/** The least side of a picture whose size is not chosen, which suits a slide. */
export const USUAL_SIDE = 1080;
/** iOS refuses a canvas of over 16 megapixels. */
const LARGEST_SIDE = 4000;

/** The longer side of a file whose size is not chosen, for a picture with these columns and rows. */
export function usualSideFor(shape: number[]): number {
  return clamp(Math.max(...shape.slice(0, 2)), USUAL_SIDE, LARGEST_SIDE);
}

/** A figure that is one canvas, with vectors on top. */
export function figureOf(
  pixels: HTMLCanvasElement,
  behind: Pick<Figure, "ground" | "needsGround">,
  ...vectors: SVGElement[]
): Figure {
  const { width, height } = pixels;
  return { ...behind, width, height, layers: [{ pixels, x: 0, y: 0, width, height }, ...vectors] };
}

/** Its width and height, if the longer of them is `size`. */
export function sidesOf({ width, height }: Figure, size = Math.max(width, height)): [number, number] {
  const scaled = (side: number): number => Math.max(1, Math.round((side * size) / Math.max(width, height)));
  return [scaled(width), scaled(height)];
}

function documentOf(figure: Figure, [width, height]: [number, number], parts: SVGElement[]): string {
  const root = { width, height, viewBox: `0 0 ${figure.width} ${figure.height}`, preserveAspectRatio: "none" };
  return new XMLSerializer().serializeToString(makeSvg("svg", root, ...parts));
}

export function asSvg(figure: Figure, size: number | undefined, ground: string | undefined): Blob {
  const element = (layer: Layer): SVGElement => {
    if (layer instanceof SVGElement) return layer;
    const { pixels, ...box } = layer;
    const image = makeSvg("image", { ...box, preserveAspectRatio: "none" });
    // Many drawing programs know only the older name.
    image.setAttributeNS("http://www.w3.org/1999/xlink", "xlink:href", pixels.toDataURL());
    return image;
  };
  const behind = ground ? [makeSvg("rect", { width: figure.width, height: figure.height, fill: ground })] : [];
  const text = documentOf(figure, sidesOf(figure, size), [...behind, ...figure.layers.map(element)]);
  return new Blob([text], { type: "image/svg+xml" });
}

export async function asCanvas(
  figure: Figure,
  size: number | undefined,
  ground: string | undefined,
): Promise<HTMLCanvasElement> {
  const [width, height] = sidesOf(figure, size);
  const context = contextOf(make("canvas", { width, height }));
  Object.assign(context, { fillStyle: ground ?? "transparent", imageSmoothingQuality: "high" });
  context.fillRect(0, 0, width, height);
  context.scale(width / figure.width, height / figure.height);
  const vectors: SVGElement[] = [];
  const drawVectors = async (): Promise<void> => {
    if (vectors.length === 0) return;
    const text = documentOf(figure, [width, height], vectors.splice(0));
    const image = make("img", { src: `data:image/svg+xml,${encodeURIComponent(text)}` });
    await image.decode();
    context.drawImage(image, 0, 0, figure.width, figure.height);
  };
  for (const layer of figure.layers) {
    if (layer instanceof SVGElement) vectors.push(layer);
    else {
      await drawVectors();
      context.drawImage(layer.pixels, layer.x, layer.y, layer.width, layer.height);
    }
  }
  await drawVectors();
  return context.canvas;
}
