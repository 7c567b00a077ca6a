/** The same picks in every run. */
export function seededPicker(seed = 1991) {
  let state = seed;
  return (options) => options[(state = (state * 48271) % 2147483647) % options.length];
}
