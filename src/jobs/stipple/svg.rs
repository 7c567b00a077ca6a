//! Dots as an SVG file.

use std::io::{self, Write};

use super::dots::Dots;

impl Dots<'_> {
    /// `title` may be any text.
    pub fn write_svg(&self, title: &str, mut output: impl Write) -> io::Result<()> {
        let ([width, height], [ground, ink]) =
            (self.size, self.greys().map(|grey| format!("rgb({grey},{grey},{grey})")));
        // Enough that a hundredth of a dot shows.
        let digits = (2.0 - self.radius.log10()).ceil().clamp(1.0, 9.0) as usize;
        writeln!(
            output,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">
<title>{}</title>
<rect width="{width}" height="{height}" fill="{ground}"/>
<g fill="{ink}">"#,
            as_text(title)
        )?;
        for [x, y] in self.centres() {
            writeln!(output, r#"<circle cx="{x:.digits$}" cy="{y:.digits$}" r="{:.digits$}"/>"#, self.radius)?;
        }
        writeln!(output, "</g>\n</svg>")
    }
}

fn as_text(text: &str) -> String {
    let mut safe = String::new();
    for character in text.chars() {
        match character {
            '<' => safe.push_str("&lt;"),
            '>' => safe.push_str("&gt;"),
            '&' => safe.push_str("&amp;"),
            // XML has no way to hold these.
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => safe.push(char::REPLACEMENT_CHARACTER),
            _ => safe.push(character),
        }
    }
    safe
}
