/** They sum to 1. */
export function sharesOf(weights: number[]): number[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => weight / total);
}

export function wholePercent(share: number): string {
  return `${Math.round(100 * share)}%`;
}
