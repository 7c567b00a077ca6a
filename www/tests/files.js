/** Opens the files that the page saves, as a viewer would, and holds them against screenshots. */

import { GifReader } from "omggif";
import { PNG } from "pngjs";

/** Pictures are compared at so many pixels a side. */
const SIDE = 32;

/** What `window.brenier.save` gives. */
export async function savedAs(page, kind) {
  const address = await page.evaluate(async (kind) => {
    const [blob, reader] = [await window.brenier.save(kind), new FileReader()];
    await new Promise((resolve) => Object.assign(reader, { onload: resolve }).readAsDataURL(blob));
    return reader.result;
  }, kind);
  return { type: /^data:([^;]*)/.exec(address)[1], bytes: Buffer.from(address.split(",").at(-1), "base64") };
}

export function chooseForSaving(page, choices) {
  return page.evaluate((choices) => {
    for (const [name, value] of Object.entries(choices)) document.querySelector(`#save-${name}`).value = value;
  }, choices);
}

function gifFrames(bytes) {
  const gif = new GifReader(bytes);
  // It plays there and back.
  return [0, gif.numFrames() / 2].map((frame) => {
    const image = new PNG({ width: gif.width, height: gif.height });
    gif.decodeAndBlitFrameRGBA(frame, image.data);
    return { type: "image/png", bytes: PNG.sync.write(image) };
  });
}

/** In a blank page: the small pixels of a picture, of each end of a strip, or of each end of a video. */
async function decode({ address, side, isStrip }) {
  // By plain means of the pixels, since the browser's own scaling skips fine lines.
  const shrunk = (source, width, height, left = 0) => {
    const context = new OffscreenCanvas(width, height).getContext("2d");
    context.drawImage(source, -left, 0);
    const { data } = context.getImageData(0, 0, width, height);
    const [sums, counts] = [new Float64Array(4 * side ** 2), new Float64Array(side ** 2)];
    for (let pixel = 0; pixel < width * height; pixel++) {
      const bin =
        Math.floor((side * Math.floor(pixel / width)) / height) * side + Math.floor((side * (pixel % width)) / width);
      counts[bin] += 1;
      for (let channel = 0; channel < 4; channel++) sums[4 * bin + channel] += data[4 * pixel + channel];
    }
    return { width: side, height: side, data: [...sums].map((sum, index) => sum / counts[index >> 2]) };
  };
  if (address.startsWith("data:video")) {
    const video = Object.assign(document.createElement("video"), { src: address, muted: true });
    const event = (type) =>
      new Promise((resolve, reject) => Object.assign(video, { [`on${type}`]: resolve, onerror: reject }));
    await event("loadeddata");
    const { videoWidth: width, videoHeight: height, duration } = video;
    const timeOnShow = () => {
      const frame = new VideoFrame(video);
      const { timestamp } = frame;
      frame.close();
      return timestamp / 1e6;
    };
    const moments = [];
    for (const time of [0.1, duration - 0.1]) {
      await Promise.all([event("seeked"), (video.currentTime = time)]);
      // The frame from before a seek can outlast its end.
      const end = performance.now() + 10_000;
      while (Math.abs(timeOnShow() - time) > 0.05) {
        if (performance.now() > end) throw new Error(`The video has no frame at ${time} s.`);
        await new Promise((resolve) => setTimeout(resolve));
      }
      moments.push(shrunk(video, width, height));
    }
    return { width, height, duration, moments };
  }
  const image = Object.assign(new Image(), { src: address });
  await image.decode();
  const { naturalHeight: height, naturalWidth: whole } = image;
  // Five moments, with gaps of 4% between them.
  const width = isStrip ? Math.round(whole / 5.16) : whole;
  return {
    width,
    height,
    moments: (isStrip ? [0, whole - width] : [0]).map((left) => shrunk(image, width, height, left)),
  };
}

/** Its size, and its first and last moment or its only one. `viewer` is a blank page. */
export async function opened(viewer, { type, bytes }, kind) {
  if (type === "image/gif") {
    const [first, last] = await Promise.all(gifFrames(bytes).map((frame) => opened(viewer, frame)));
    return { ...last, moments: [first.moments[0], last.moments[0]] };
  }
  const address = `data:${type};base64,${bytes.toString("base64")}`;
  return viewer.evaluate(decode, { address, side: SIDE, isStrip: kind === "strip" });
}

/** In the page: the part of the screen that a file of this shape shows. */
function regionOf([selector, aspect]) {
  const parts = document.querySelectorAll(selector ?? "#pictures > :not([hidden]) :is(figure, section > svg)");
  const boxes = [...parts].filter((part) => part.checkVisibility()).map((part) => part.getBoundingClientRect());
  const margin = selector ? 0 : 12;
  const [x, y] = ["left", "top"].map((side) => Math.min(...boxes.map((box) => box[side])) - margin);
  const [right, bottom] = ["right", "bottom"].map((side) => Math.max(...boxes.map((box) => box[side])) + margin);
  const width = Math.min(right - x, (bottom - y) * aspect);
  return { x: (x + right - width) / 2, y: (y + bottom - width / aspect) / 2, width, height: width / aspect };
}

/** The small pixels of the result that `selector` names, or else of all panes. */
export async function onScreen(page, viewer, selector, { width, height }) {
  const region = await page.evaluate(regionOf, [selector, width / height]);
  const clip = Object.fromEntries(Object.entries(region).map(([name, pixels]) => [name, Math.round(pixels)]));
  return (await opened(viewer, { type: "image/png", bytes: await page.screenshot({ clip }) })).moments[0];
}
