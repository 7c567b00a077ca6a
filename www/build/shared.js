/** What the site and its one-file copy have in common. */

/** The page may load nothing from another origin, and send nothing to one. */
export function policyTag(scripts, styles) {
  const rules = [
    "default-src 'none'",
    `script-src ${scripts} 'wasm-unsafe-eval'`,
    `style-src ${styles}`,
    "worker-src 'self' blob:",
    "connect-src 'self' blob: data:",
    "img-src 'self' blob: data:",
    "media-src blob:",
    "font-src 'self' data:",
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return `<meta http-equiv="Content-Security-Policy" content="${rules.join("; ")}" />`;
}

export const POLICY_PLACE = "<!-- content security policy -->";

export function contentPolicy() {
  return {
    name: "content-policy",
    transformIndexHtml: (html) => html.replace(POLICY_PLACE, policyTag("'self'", "'self'")),
  };
}

/** Of KaTeX's sixty font files, keeps the few that the lessons use. */
export function leanFonts() {
  const isUsed = (face) => /KaTeX_(Main-Regular|Math-Italic|Size1|Size2)/.test(face);
  const lean = (face) => (isUsed(face) ? face.replace(/,url\([^)]*\.(woff|ttf)\) format\([^)]*\)/g, "") : "");
  return {
    name: "lean-fonts",
    enforce: "pre",
    transform: (code, id) => (id.endsWith("katex.min.css") ? code.replace(/@font-face\{[^}]*\}/g, lean) : null),
  };
}
