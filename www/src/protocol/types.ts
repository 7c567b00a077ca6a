/** What passes between the page and the worker. The library's own types are generated from Rust. */

import type { Onto, Rival, Settings, Weighing } from "../../wasm/threads/brenier";

export type * from "../../wasm/threads/brenier";

export type Point = [number, number];
export type Role = "sample" | "target";

/** Names a picture that the worker keeps. */
export type PictureKey = `${Role} ${string}`;

export interface TransportProblem extends Required<Omit<Settings, "memory">>, Record<Role, string> {
  onto: Onto | "picture";
}

/** What is drawn: the last map or a rival of it, or else a picture where it is, and if it is weighed without its empty parts. */
export type Subject = { rival: Rival | undefined } | { picture: PictureKey; isSolid: boolean; weighing?: Weighing };
