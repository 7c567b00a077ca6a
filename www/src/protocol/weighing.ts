import type { Weighing } from "./types";

/** Weighs a picture by its shape alone. */
export const AS_SHAPE: Weighing = { is_shape: true };
