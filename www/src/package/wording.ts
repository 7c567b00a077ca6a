/** The module's advice names the page's controls. A script has options in their place. */
export function inScriptTerms(sentences: string): string {
  return sentences
    .replace(
      /(dark|bright) heavy under “[^”]*”/g,
      (_, tone) => `${String(tone)} heavy with heavy: "${tone === "dark" ? "dark" : "light"}"`,
    )
    .replace(/“Leave empty all tones under”/g, "empty_below");
}
