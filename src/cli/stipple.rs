//! `brenier stipple`

use std::path::PathBuf;

use brenier::jobs::stipple::{Plot, Stipple, StippleJob};

use crate::files::Output;
use crate::progress_bar::Bar;
use crate::{Failure, Outcome, pictures};

#[derive(clap::Args)]
pub struct Arguments {
    /// A flat picture
    picture: PathBuf,
    /// How many points, up to 200000
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    points: usize,
    /// Draw the points as dots: white on black, or with --heavy dark black on white
    #[arg(short, long, value_name = "OUT.svg|OUT.png")]
    output: Option<PathBuf>,
    /// The drawing's longer side in pixels [default: the picture's, and at least 256]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=Stipple::SIZES[1] as i64))]
    size: Option<u16>,
    /// The SVG's width on paper
    #[arg(long, value_name = "MM", allow_negative_numbers = true, help_heading = "Plotting")]
    width: Option<f64>,
    /// Fill the SVG's dots with circles for a pen of this width
    #[arg(long, value_name = "MM", allow_negative_numbers = true, help_heading = "Plotting")]
    pen: Option<f64>,
    /// Add the cells' outlines to the SVG
    #[arg(long, help_heading = "Plotting")]
    outlines: bool,

    #[command(flatten)]
    mass: pictures::Mass,
    #[command(flatten)]
    reading: pictures::Reading,
}

pub fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    let Arguments { picture, points, output, size, mass, reading, .. } = arguments;
    let file = output.as_ref().map(|path| Output::new(path, &["svg", "png"], [picture.as_path()])).transpose()?;
    let mut plot = Plot::default();
    (plot.width, plot.pen, plot.cells) = (arguments.width, arguments.pen, arguments.outlines);
    plot.check()?;
    if plot != Plot::default() && file.as_ref().is_none_or(|file| file.kind != "svg") {
        return Err("--width, --pen and --outlines are for an SVG file: add -o OUT.svg".into());
    }
    plot.size = size.map(usize::from);
    let source = reading.source(std::slice::from_ref(picture))?;
    let stipple = StippleJob::new(source, *points).weighing(mass.weighing()).solve(&mut Bar::new())?;
    if let Some(file) = file {
        let title = picture.file_name().unwrap_or_default().to_string_lossy();
        file.write(|output| match file.kind.as_str() {
            "svg" => Ok(stipple.write_plot(&title, &plot, output)?),
            _ => pictures::write_png(&stipple.draw(plot.size)?, output),
        })?;
    }
    let report = stipple.report();
    let verdict = crate::verdict(report.converged);
    let text = format!(
        "{verdict} in {} steps, after {:.3} s\npoints      {points}\ncost        {:.6e}\nmass error  {:.1e}",
        report.iterations, report.seconds, report.cost, report.mass_error
    );
    Ok(Outcome { converged: report.converged, json: serde_json::to_value(report)?, text, notes: report.notes.clone() })
}
