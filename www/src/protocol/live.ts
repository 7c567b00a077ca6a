/** The names under which the worker keeps the two pictures of a moving picture's latest frame. */
export const LIVE_KEYS = { colours: "live colours", mass: "live mass" };
