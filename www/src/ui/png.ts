import { make, putPixels } from "./dom";

export function canvasOf(pixels: ImageData): HTMLCanvasElement {
  const canvas = make("canvas", {});
  putPixels(canvas, pixels);
  return canvas;
}

export function toPng(canvas: HTMLCanvasElement): Promise<Blob> {
  return new Promise((resolve, reject) => {
    canvas.toBlob((blob) =>
      blob ? resolve(blob) : reject(new Error("There is not enough memory to save the picture.")),
    );
  });
}
