/** Optimal transport between pictures, volumes and points. */

export type { DistanceSettings, Onto, Progress, Report, Settings, View, Weighing } from "../protocol/types";
export * from "./calls";
export type * from "./data";
export { BrenierError, type BrenierErrorKind } from "./errors";
export { threadCount } from "./queue";
export type * from "./results";
export type * from "./settings";
