//! Dots as an SVG file.

use std::io::{self, Write};

use serde::Deserialize;

use super::dots::Dots;
use crate::runtime::error::check_range;
use crate::{Point, Result};

/// What a pixel measures in an SVG file.
const PIXEL_MILLIMETRES: f64 = 25.4 / 96.0;
const CELL_COLOUR: &str = "#f06a1d";

/// How a stipple is written as an SVG file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default)]
#[non_exhaustive]
pub struct Plot {
    /// The longer side in pixels, as in [`Stipple::draw`](super::Stipple::draw). These are the file's own units.
    pub size: Option<usize>,
    /// Its width on paper, in millimetres.
    pub width: Option<f64>,
    /// The width of a plotter's pen, in millimetres. Each dot is then drawn as the circles that fill it with that pen.
    pub pen: Option<f64>,
    /// Whether the cells' outlines are drawn too.
    pub cells: bool,
}

impl Plot {
    /// Says whether it can be written.
    ///
    /// # Errors
    /// If the width is not from 1 to 10,000 mm, or the pen not from 0.05 to 20.
    pub fn check(&self) -> Result<()> {
        self.width.map_or(Ok(()), |own| check_range("width", own, [1.0, 1e4]))?;
        self.pen.map_or(Ok(()), |own| check_range("pen", own, [0.05, 20.0]))
    }
}

impl Dots<'_> {
    /// `title` may be any text.
    pub fn write_svg(
        &self,
        title: &str,
        plot: &Plot,
        cells: &[Vec<Point<2>>],
        mut output: impl Write,
    ) -> io::Result<()> {
        let ([width, height], [ground, ink]) =
            (self.size, self.greys().map(|grey| format!("rgb({grey},{grey},{grey})")));
        let millimetres = plot.width.map_or(PIXEL_MILLIMETRES, |own| own / width as f64);
        let [wide, high] = self.size.map(|pixels| match plot.width.or(plot.pen) {
            Some(_) => format!("{}mm", (1e3 * millimetres * pixels as f64).round() / 1e3),
            None => pixels.to_string(),
        });
        // The ground is a flood, because a plotter would trace a rectangle as a frame.
        writeln!(
            output,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{wide}" height="{high}" viewBox="0 0 {width} {height}">
<title>{}</title>
<defs><filter id="ground" filterUnits="userSpaceOnUse" x="0" y="0" width="{width}" height="{height}"><feFlood flood-color="{ground}"/></filter></defs>
<g filter="url(#ground)"/>"#,
            as_text(title)
        )?;
        // Enough that a hundredth of a dot shows.
        let digits = (2.0 - self.radius.log10()).ceil().clamp(1.0, 9.0) as usize;
        let pen = plot.pen.map(|own| own / millimetres);
        match pen {
            Some(pen) => writeln!(output, r#"<g fill="none" stroke="{ink}" stroke-width="{pen:.6}">"#)?,
            None => writeln!(output, r#"<g fill="{ink}">"#)?,
        }
        let radii = pen.map_or(vec![self.radius], |pen| rings(self.radius, pen));
        for [x, y] in self.centres() {
            for radius in &radii {
                writeln!(output, r#"<circle cx="{x:.digits$}" cy="{y:.digits$}" r="{radius:.digits$}"/>"#)?;
            }
        }
        writeln!(output, "</g>")?;
        if plot.cells {
            let line = pen.unwrap_or(width.max(height) as f64 / 700.0);
            writeln!(
                output,
                r#"<g fill="none" stroke="{CELL_COLOUR}" stroke-width="{line:.6}" stroke-linejoin="round">"#
            )?;
            for outline in cells.iter().filter(|outline| !outline.is_empty()) {
                let corners = outline.iter().map(|corner| self.in_pixels(corner));
                let corners: Vec<_> = corners.map(|[x, y]| format!("{x:.digits$},{y:.digits$}")).collect();
                writeln!(output, r#"<polygon points="{}"/>"#, corners.join(" "))?;
            }
            writeln!(output, "</g>")?;
        }
        writeln!(output, "</svg>")
    }
}

/// The radii of the circles along which a pen fills a dot. One that is wider than the dot only touches down.
fn rings(radius: f64, pen: f64) -> Vec<f64> {
    let outermost = (radius - pen / 2.0).max(radius / 50.0);
    let count = (radius / pen).ceil() as usize;
    (0..count).map(|ring| (outermost - ring as f64 * pen).max(outermost.min(pen / 2.0))).collect()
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
