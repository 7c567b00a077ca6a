import { SolverError } from "../protocol/errors";
import type { ErrorKind } from "../protocol/types";
import { inScriptTerms } from "./wording";

export type BrenierErrorKind = ErrorKind | "not-converged" | "crashed" | "unavailable";

/** Why a call gave no result. Go by its `kind`, and not by the message's wording. */
export class BrenierError extends Error {
  readonly kind: BrenierErrorKind;
  /** The setting's name, for that kind. */
  readonly setting: string | undefined;

  constructor(
    kind: BrenierErrorKind,
    message: string,
    details: { setting?: string | undefined; cause?: unknown } = {},
  ) {
    super(message, "cause" in details ? { cause: details.cause } : {});
    // Callers of other abortable calls look for this name.
    this.name = kind === "cancelled" ? "AbortError" : "BrenierError";
    this.kind = kind;
    this.setting = details.setting;
  }
}

/** For what the worker or its client threw. */
export function published(thrown: unknown): BrenierError {
  if (!(thrown instanceof SolverError))
    return new BrenierError("crashed", `The solver failed: ${String(thrown)}`, { cause: thrown });
  const { kind, message, setting } = thrown;
  if (kind !== "trap" && kind !== "died" && kind !== "abandoned")
    return new BrenierError(kind, inScriptTerms(message), { setting });
  return new BrenierError(
    "crashed",
    "The solver stopped unexpectedly, perhaps for lack of memory. The next call starts it again.",
  );
}
