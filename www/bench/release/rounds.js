import { median } from "../tables.js";

/**
 * Runs measurements in turn, so that all meet the same noise. It gives the median of each, and the medians of the
 * first over each other one. The `warm` rounds before do not count.
 */
export async function interleaved(measurements, { rounds, warm = 0 }) {
  const rows = [];
  for (let round = -warm; round < rounds; round++) {
    const row = [];
    for (const measure of measurements) row.push(await measure(round));
    if (round >= 0) rows.push(row);
  }
  const medians = (pick) => measurements.map((_, side) => median(rows.map((row) => pick(row, side))));
  const [, ratio, ...furtherRatios] = medians((row, side) => row[0] / row[side]);
  return { seconds: medians((row, side) => row[side]), ratio, furtherRatios };
}
