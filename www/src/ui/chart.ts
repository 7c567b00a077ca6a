/** Small line charts that take the page's colours and type. */

import { make, makeSvg } from "./dom";

export interface Series {
  name: string;
  /** One value for each step, from the first on. */
  values: (number | null)[];
}

const [WIDTH, HEIGHT, LEFT, BOTTOM, MARGIN] = [420, 190, 48, 22, 10];

/** Values against their step. Series differ in dashes as well as in colour. */
export function chart(
  title: string,
  series: Series[],
  { isLogarithmic = true, firstStep = 0, steps = 1 } = {},
): HTMLElement {
  const height = (value: number | null): number => (value === null ? NaN : isLogarithmic ? Math.log10(value) : value);
  const heights = series.flatMap(({ values }) => values.map(height)).filter(Number.isFinite);
  const low = Math.floor(Math.min(...heights, isLogarithmic && heights.length > 0 ? Infinity : 0));
  const spacing = Math.max(1, Math.ceil((Math.max(...heights, low) - low) / 5));
  const count = Math.max(1, Math.ceil((Math.max(...heights, low) - low) / spacing));
  const last = Math.max(steps, ...series.map(({ values }) => values.length - 1));
  const x = (step: number): number => LEFT + ((WIDTH - LEFT - 2 * MARGIN) * step) / last;
  const y = (height: number): number =>
    HEIGHT - BOTTOM - ((HEIGHT - BOTTOM - MARGIN) * (height - low)) / (count * spacing);

  const rules = Array.from({ length: count + 1 }, (_, index) => low + index * spacing).flatMap((level) => [
    makeSvg("path", { class: "rule", d: `M${LEFT} ${y(level)}H${WIDTH - MARGIN}` }),
    makeSvg(
      "text",
      { x: LEFT - 6, y: y(level) + 4, "text-anchor": "end" },
      isLogarithmic ? `1e${level}` : String(level),
    ),
  ]);
  const ticks = [...new Set([0, 0.25, 0.5, 0.75, 1].map((share) => Math.round(share * last)))];
  const labels = ticks.map((step) =>
    makeSvg("text", { x: x(step), y: HEIGHT - 4, "text-anchor": "middle" }, String(step + firstStep)),
  );
  const curves = series.map(({ values }, index) => {
    const points = values.flatMap((value, step) =>
      Number.isFinite(height(value)) ? [`${x(step)},${y(height(value))}`] : [],
    );
    return makeSvg("polyline", { class: `series-${index}`, points: [points[0] ?? "", ...points].join(" ") });
  });
  const key = ({ name }: Series, index: number): HTMLElement =>
    make(
      "span",
      {},
      makeSvg(
        "svg",
        { viewBox: "0 0 30 6", "aria-hidden": "true" },
        makeSvg("polyline", { class: `series-${index}`, points: "2,3 28,3" }),
      ),
      name,
    );
  const ends = series.map(({ name, values }) => `${name} ends at ${values.at(-1)?.toPrecision(2) ?? "nothing"}`);
  const picture = makeSvg(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": `${title}: ${ends.join("; ")}` },
    ...rules,
    ...labels,
    ...curves,
  );
  return make(
    "figure",
    { className: "chart" },
    make("figcaption", {}, make("b", {}, title), ...(series.length > 1 ? series.map(key) : [])),
    picture,
  );
}
