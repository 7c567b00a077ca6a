/** Numbers as people read them. */

export function percent(share: number): string {
  if (share === 0) return "none";
  return share < 1e-4 ? "under 0.01%" : `${Number((100 * share).toPrecision(2))}%`;
}

export function wholePercent(share: number): string {
  return `${Math.round(100 * share)}%`;
}

export function counted(count: number, one: string, many: string): string {
  return `${count} ${count === 1 ? one : many}`;
}

export function duration(seconds: number): string {
  return seconds < 1 ? `${Math.max(1, Math.round(1000 * seconds))} ms` : `${seconds.toFixed(1)} s`;
}

export function bytes(count: number): string {
  return count < 1e6 ? `${Math.ceil(count / 1e3)} kB` : `${Number((count / 1e6).toPrecision(count < 1e8 ? 2 : 3))} MB`;
}

export function scientific(value: number | null | undefined): string {
  return value?.toExponential(2) ?? "–";
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
