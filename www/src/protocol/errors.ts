/** Errors that keep their kind on the way from the worker to the page. */

import { transferHandlers } from "comlink";

import type { ErrorDetails, ErrorKind } from "./types";

/** Besides the library's kinds: the solver trapped, its worker died, or the request is to be made again of a new worker. */
export type Kind = ErrorKind | "trap" | "died" | "abandoned";

export class SolverError extends Error {
  readonly kind: Kind;
  /** The message, without any words that only restate the kind. */
  readonly detail: string;
  /** The setting's name, for that kind. */
  readonly setting: string | undefined;

  constructor(kind: Kind, message: string, detail = message, setting?: string) {
    super(message);
    this.kind = kind;
    this.detail = detail;
    this.setting = setting;
  }
}

export function isKind(error: unknown, ...kinds: Kind[]): error is SolverError {
  return error instanceof SolverError && kinds.includes(error.kind);
}

/** Gives what the bindings threw its class. Other errors stay as they are. */
export function classified(thrown: unknown): Error {
  if (thrown instanceof WebAssembly.RuntimeError) return new SolverError("trap", thrown.message);
  if (!(thrown instanceof Error)) return new Error(String(thrown));
  const { kind, detail, setting } = thrown as Partial<ErrorDetails>;
  return kind ? new SolverError(kind, thrown.message, detail, setting) : thrown;
}

/** Comlink passes on only an error's name and message. Call this on both sides. */
export function keepErrorKinds(): void {
  const usual = transferHandlers.get("throw");
  if (!usual) throw new Error("Comlink has no handler for errors.");
  transferHandlers.set("throw", {
    canHandle: (value): value is unknown => usual.canHandle(value),
    serialize: (thrown) => {
      const error = classified((thrown as { value: unknown }).value);
      return [error instanceof SolverError ? [error.kind, error.message, error.detail, error.setting] : error, []];
    },
    deserialize: (sent) => {
      throw Array.isArray(sent) ? new SolverError(...(sent as [Kind, string, string, string?])) : (sent as Error);
    },
  });
}
