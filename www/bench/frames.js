/** How often the result is redrawn in motion, against one bare textured quad of the same size in the same browser. */

import { launch, ready, serve } from "../tests/browser.js";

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

/** In the page: counts the frames in which a canvas was drawn on, while `goesOn` says so. */
function installCounter() {
  const drawn = new Set();
  const { clear } = WebGL2RenderingContext.prototype;
  WebGL2RenderingContext.prototype.clear = function (...given) {
    drawn.add(this.canvas.id);
    clear.apply(this, given);
  };
  window.frameRate = async (id, goesOn) => {
    let frames = 0;
    const started = performance.now();
    for (drawn.clear(); goesOn(performance.now() - started); frames += Number(drawn.delete(id)))
      await new Promise(requestAnimationFrame);
    return (1000 * frames) / (performance.now() - started);
  };
}

/** With `side` pixels, shown at `size`. */
async function quadRate(page, size, side) {
  await page.bringToFront();
  return page.evaluate(
    ([size, side, duration]) => {
      const canvas = Object.assign(document.createElement("canvas"), { id: "quad", width: side, height: side });
      canvas.style.width = `${size}px`;
      document.body.replaceChildren(canvas);
      const gl = canvas.getContext("webgl2", { antialias: false, depth: false });
      const program = gl.createProgram();
      for (const [kind, source] of [
        [
          gl.VERTEX_SHADER,
          "out vec2 at; void main() { at = vec2(gl_VertexID % 2, gl_VertexID / 2); gl_Position = vec4(2.0 * at - 1.0, 0, 1); }",
        ],
        [
          gl.FRAGMENT_SHADER,
          "precision highp float; uniform sampler2D picture; in vec2 at; out vec4 colour; void main() { colour = texture(picture, at); }",
        ],
      ]) {
        const shader = gl.createShader(kind);
        gl.shaderSource(shader, `#version 300 es\n${source}`);
        gl.compileShader(shader);
        gl.attachShader(program, shader);
      }
      gl.linkProgram(program);
      gl.useProgram(program);
      gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
      const texels = new Uint8Array(4 * 512 * 512).map((_, index) => (index % 4 === 3 ? 255 : index % 251));
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 512, 512, 0, gl.RGBA, gl.UNSIGNED_BYTE, texels);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
      return window.frameRate("quad", (elapsed) => {
        gl.clear(gl.COLOR_BUFFER_BIT);
        gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4);
        return elapsed < duration;
      });
    },
    [size, side, DRAG_MS],
  );
}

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

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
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
    rounds.push({ ...found, quad: await quadRate(bare, size, found.side) });
  }
  const of = (pick) => median(rounds.map(pick));
  const rates = [of(({ rate }) => rate), of(({ quad }) => quad)].map((rate) => rate.toFixed(1));
  const ratio = of(({ rate, quad }) => rate / quad).toFixed(2);
  console.log(`| ${[own.name, `${size}, ${of(({ side }) => side)}`, ...rates, ratio, own.target ?? ""].join(" | ")} |`);
  await context.close();
}
await browser.close();
host.close();
