export const PHOTOS = ["chelsea", "coffee", "rocket"] as const;
/** What no link can hold. */
export const PRIVATE = ["own", "drawing"] as const;

export function isPhoto(name: string | undefined): name is (typeof PHOTOS)[number] {
  return PHOTOS.some((photo) => photo === name);
}

export function isPrivate(name: string): boolean {
  return PRIVATE.some((own) => own === name);
}
