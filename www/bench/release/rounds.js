import { median } from "../tables.js";

/**
 * Runs two measurements in turn, so that both meet the same noise. It gives the median of each, and that of the
 * first over the second. The `warm` rounds before do not count.
 */
export async function interleaved([first, second], { rounds, warm = 0 }) {
  const pairs = [];
  for (let round = -warm; round < rounds; round++) {
    const pair = [await first(round), await second(round)];
    if (round >= 0) pairs.push(pair);
  }
  return {
    seconds: [0, 1].map((side) => median(pairs.map((pair) => pair[side]))),
    ratio: median(pairs.map(([over, under]) => over / under)),
  };
}
