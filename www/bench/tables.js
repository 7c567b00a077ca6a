/** Markdown tables of times. */

export function printTable(header, rows) {
  if (rows.length > 0)
    console.log(`${[header, header.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n")}\n`);
}

export const ms = (seconds) =>
  seconds === undefined ? "" : seconds < 0.01 ? (1000 * seconds).toFixed(1) : Math.round(1000 * seconds);
export const times = (ratio) => `${Number(ratio.toPrecision(ratio < 100 ? 2 : 3))}×`;
export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
