//! `brenier recolour`

use std::path::PathBuf;

use brenier::jobs::recolour::RecolourJob;

use crate::files::Output;
use crate::progress_bar::Bar;
use crate::{Failure, Outcome, pictures};

#[derive(clap::Args)]
pub struct Arguments {
    /// The picture to recolour
    picture: PathBuf,
    /// The picture whose colours it gets
    #[arg(long, value_name = "PICTURE")]
    like: PathBuf,
    /// How far the colours move, from 0 to 1
    #[arg(long, value_name = "T", default_value_t = 1.0, allow_negative_numbers = true)]
    time: f64,
    /// Write the result, at the picture's size
    #[arg(short, long, value_name = "OUT.png")]
    output: PathBuf,

    #[command(flatten)]
    reading: pictures::Reading,
}

pub fn run(Arguments { picture, like, time, output, reading }: &Arguments) -> Result<Outcome, Failure> {
    let file = Output::new(output, &["png"], [picture.as_path(), like])?;
    let read = |path| reading.source(std::slice::from_ref(path));
    let recolouring = RecolourJob::new(read(picture)?, read(like)?).time(*time).solve(&mut Bar::new())?;
    file.write(|output| pictures::write_png(&recolouring.draw(*time, None)?, output))?;
    let report = recolouring.report();
    let verdict = crate::verdict(report.converged);
    let text = format!(
        "{verdict} in {} scalings, after {:.3} s\ndifference of the colours, in levels of 255: {:.1} before, {:.1} after",
        report.iterations, report.seconds, report.difference_before, report.difference_after
    );
    Ok(Outcome { converged: report.converged, json: serde_json::to_value(report)?, text, notes: report.notes.clone() })
}
