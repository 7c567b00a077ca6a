/** A camera for Chromium that shows a file's frames, 30 a second and again and again. */

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** `grey` gets a pixel's column and row and the frame's number, and gives 0 to 255. It returns Chromium's flags. */
export function testCamera({ width, height, frames }, grey) {
  const folder = mkdtempSync(join(tmpdir(), "brenier-camera-"));
  process.once("exit", () => rmSync(folder, { recursive: true }));
  const parts = [Buffer.from(`YUV4MPEG2 W${width} H${height} F30:1 Ip A1:1 C420jpeg\n`)];
  for (let frame = 0; frame < frames; frame++) {
    const planes = Buffer.alloc(1.5 * width * height, 128);
    for (let pixel = 0; pixel < width * height; pixel++) {
      const level = Math.max(0, Math.min(255, grey(pixel % width, Math.floor(pixel / width), frame)));
      planes[pixel] = Math.round(16 + (219 * level) / 255);
    }
    parts.push(Buffer.from("FRAME\n"), planes);
  }
  const file = join(folder, "camera.y4m");
  writeFileSync(file, Buffer.concat(parts));
  return [
    "--use-fake-device-for-media-stream",
    "--use-fake-ui-for-media-stream",
    `--use-file-for-fake-video-capture=${file}`,
  ];
}

/** In the page: keeps all reports from now on in `window.reports`. */
export function watchReports() {
  let latest = window.brenier.report;
  window.reports = [];
  Object.defineProperty(window.brenier, "report", {
    configurable: true,
    get: () => latest,
    set(report) {
      if (report !== latest) window.reports.push(report);
      latest = report;
    },
  });
}
