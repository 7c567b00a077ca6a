/** How often the result is redrawn in motion, against one bare textured quad of the same size in the same browser. */

import { launch, ready, serve } from "../tests/browser.js";
import { installCounter, quadRate } from "./quad.js";
import { median } from "./tables.js";

const VIEWPORT = { width: 1920, height: 1080 };
const ROUNDS = 3;
const DRAG_MS = 3000;

/** `drag` names the pane on which the hand circles. Without it, Play is pressed. */
const CASES = [
  { name: "Play", link: "", target: 0.5 },
  { name: "Play, picture onto picture", link: "onto=picture" },
  { name: "Play, shape onto shape", link: "mode=shape&sample=word&onto=picture&target=ring" },
  { name: "Play, photo onto the ball", link: "onto=ball" },
  { name: "Result under the brush", link: "mode=mass&tool=paint", drag: "#source", target: 0.25 },
  { name: "Result under the pen", link: "mode=shape&sample=ring&tool=draw", drag: "#source" },
  { name: "Turning a photo on the ball", link: "onto=ball", drag: "#result" },
  { name: "Turning a volume, the helix", link: "sample=helix", drag: "#result" },
  { name: "Turning a shape, the torus", link: "mode=shape&sample=torus", drag: "#result" },
  { name: "Turning the lab's ball", link: "view=lab&domain=ball", drag: "#solution", canvas: "solution" },
];

/** The rate, and the canvas's side while it moved. */
async function pageRate(page, { drag, canvas = "result" }) {
  await page.bringToFront();
  const box = drag && (await page.locator(drag).boundingBox());
  if (box) {
    await page.mouse.move(box.x + 0.65 * box.width, box.y + 0.5 * box.height);
    await page.mouse.down();
  }
  const found = await page.evaluate(
    async ([drag, box, id, duration]) => {
      const play = document.querySelector("#play");
      if (!drag) play.click();
      let side;
      const rate = await window.frameRate(id, (elapsed) => {
        if (elapsed < duration / 2) side = document.getElementById(id).width;
        if (!drag) return play.textContent === "Pause";
        const [clientX, clientY] = [
          box.x + box.width * (0.5 + 0.15 * Math.cos(elapsed / 400)),
          box.y + box.height * (0.5 + 0.15 * Math.sin(elapsed / 400)),
        ];
        const options = { bubbles: true, isPrimary: true, buttons: 1, clientX, clientY };
        document.querySelector(drag).dispatchEvent(new PointerEvent("pointermove", options));
        return elapsed < duration;
      });
      return { rate, side };
    },
    [drag, box, canvas, DRAG_MS],
  );
  if (box) await page.mouse.up();
  return found;
}

/** Until the graphics process has caught up too. */
async function rest(page, canvas) {
  await ready(page);
  await page.waitForTimeout(500);
  await page.$eval(`#${canvas}`, (own) => own.toDataURL());
}

const words = process.argv.slice(2);
const [browser, host] = [await launch(), await serve()];
console.log("| Motion | Pixels at rest, in motion | Frames a second | The quad's | Ratio | Target |");
console.log("| --- | --- | --- | --- | --- | --- |");
for (const own of CASES.filter(({ name }) => words.every((word) => name.toLowerCase().includes(word)))) {
  const context = await browser.newContext({ viewport: VIEWPORT });
  await context.addInitScript(installCounter);
  const [page, bare, canvas] = [await context.newPage(), await context.newPage(), own.canvas ?? "result"];
  await bare.goto("about:blank");
  await page.goto(`${host.url}#${own.link}`);
  await rest(page, canvas);
  const [size, rounds] = [await page.$eval(`#${canvas}`, (own) => own.clientWidth), []];
  while (rounds.length < ROUNDS) {
    const found = await pageRate(page, own);
    await rest(page, canvas);
    rounds.push({ ...found, quad: await quadRate(bare, { size, side: found.side }) });
  }
  const of = (pick) => median(rounds.map(pick));
  const rates = [of(({ rate }) => rate), of(({ quad }) => quad)].map((rate) => rate.toFixed(1));
  const ratio = of(({ rate, quad }) => rate / quad).toFixed(2);
  console.log(`| ${[own.name, `${size}, ${of(({ side }) => side)}`, ...rates, ratio, own.target ?? ""].join(" | ")} |`);
  await context.close();
}
await browser.close();
host.close();
