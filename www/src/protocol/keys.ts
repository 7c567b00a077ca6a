import type { PictureKey, Role } from "./types";

export function roleOf(key: PictureKey): Role {
  return key.startsWith("sample ") ? "sample" : "target";
}
