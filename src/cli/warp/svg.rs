//! A warp as an SVG file: the picture as pixels, and all that lies over it as vectors.

use std::io::Write;

use base64::Engine;
use brenier::jobs::warp::Warp;
use brenier::render::{Label, Lines, Marks, Overlay, View};

use crate::ground::Ground;
use crate::{Failure, pictures};

fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// The views stand side by side.
pub fn write(
    warp: &Warp,
    views: &[View],
    overlays: &[Overlay],
    ground: Ground,
    output: &mut dyn Write,
) -> Result<(), Failure> {
    let (size, width) = (views[0].size, views.len() * views[0].size);
    writeln!(
        output,
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{width}" height="{size}" viewBox="0 0 {width} {size}">"#
    )?;
    if let Some(colour) = ground.0 {
        writeln!(output, r#"<rect width="{width}" height="{size}" fill="{}"/>"#, hex(colour))?;
    }
    for (moment, view) in views.iter().enumerate() {
        let mut png = Vec::new();
        pictures::write_png(&warp.draw(view)?, &mut png)?;
        writeln!(
            output,
            r#"<g transform="translate({})">
<image width="{size}" height="{size}" xlink:href="data:image/png;base64,{}"/>"#,
            moment * size,
            base64::prelude::BASE64_STANDARD.encode(png)
        )?;
        write_marks(&warp.marks(view, overlays)?, size as f32 / 2.0, output)?;
        writeln!(output, "</g>")?;
    }
    Ok(writeln!(output, "</svg>")?)
}

/// In a frame that has `half` pixels from its middle to its side.
fn write_marks(marks: &Marks, half: f32, output: &mut dyn Write) -> std::io::Result<()> {
    let in_pixels = |[x, y]: [f32; 2]| [half * (1.0 + x), half * (1.0 - y)];
    let [edge, darkness] = Lines::EDGE;
    for Lines { name, colour, width, lines, .. } in &marks.lines {
        let step = |(index, &corner): (usize, &[f32; 2])| {
            let [x, y] = in_pixels(corner);
            format!("{}{x:.2} {y:.2}", if index == 0 { 'M' } else { 'L' })
        };
        let path: String = lines.iter().flat_map(|line| line.iter().enumerate().map(step)).collect();
        writeln!(
            output,
            r##"<g class="{name}" fill="none" stroke-linecap="round" stroke-linejoin="round">
<path d="{path}" stroke="#000" stroke-opacity="{darkness}" stroke-width="{:.3}"/>
<path d="{path}" stroke="{}" stroke-width="{:.3}"/>
</g>"##,
            half * (width + edge),
            hex(*colour),
            half * width
        )?;
    }
    for Label { text, place, size, .. } in &marks.labels {
        let ([x, y], size) = (in_pixels(*place), half * size);
        writeln!(
            output,
            r##"<text x="{x:.2}" y="{:.2}" font-family="sans-serif" font-size="{size:.2}" fill="#fff">{text}</text>"##,
            y + 0.35 * size
        )?;
    }
    Ok(())
}
