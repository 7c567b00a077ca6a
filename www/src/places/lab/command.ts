import type { Problem } from "../../protocol/types";

function quoted(word: string): string {
  return /^[\w.-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}

/** The command line that solves the same problem. */
export function commandFor(domain: string, h: number, problem: Problem): string {
  const flags = Object.entries({ domain, h, ...problem }).map(([name, value]) =>
    typeof value === "boolean" ? (value ? ` --${name}` : "") : ` --${name} ${quoted(String(value))}`,
  );
  return `brenier solve${flags.join("")}`;
}
