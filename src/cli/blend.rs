//! `brenier blend`

use std::path::PathBuf;

use brenier::jobs::blend::{BlendJob, BlendReport};
use brenier::render::View;

use crate::files::Output;
use crate::ground::Ground;
use crate::numbers::{Numbers, numbers};
use crate::progress_bar::Bar;
use crate::{Failure, Outcome, memory, pictures};

#[derive(clap::Args)]
pub struct Arguments {
    /// Two or more pictures or volumes
    #[arg(value_name = "PICTURE", required = true)]
    pictures: Vec<PathBuf>,
    /// One for each picture; only their proportions matter [default: equal]
    #[arg(long, value_name = "W,W,…", allow_hyphen_values = true, value_parser = numbers)]
    weights: Option<Numbers>,
    /// Draw the blend as a PNG
    #[arg(short, long, value_name = "OUT.png")]
    output: Option<PathBuf>,
    /// Write its masses over [-1, 1], with as many cells a side as the first picture's longer side
    #[arg(long, value_name = "DENSITY.npy")]
    export: Option<PathBuf>,
    /// The PNG's side in pixels [default: the first picture's longer side, from 256 to 8192]
    #[arg(long, value_name = "N")]
    size: Option<usize>,
    /// What colours the PNG
    #[arg(long, value_enum, default_value_t)]
    show: Shown,
    /// What lies behind the colours [default: none]
    #[arg(long, value_name = "COLOUR|none")]
    ground: Option<Ground>,
    /// Smooth the blend by a Gaussian with this deviation, which closes tears; the frame is 2 wide
    /// [default: only the PNG, by half a pixel of the pictures]
    #[arg(long, value_name = "L", allow_negative_numbers = true)]
    blur: Option<f64>,
    /// Refuse a solve that would take more gigabytes [default: what is free]
    #[arg(long, value_name = "GB")]
    memory: Option<f64>,

    #[command(flatten)]
    mass: pictures::Mass,
    #[command(flatten)]
    reading: pictures::Reading,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Shown {
    /// The mass itself, as brightness or ink
    #[default]
    Mass,
    /// The pictures' colours, mixed by their weights
    Picture,
}

pub fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    let output = |path: &Option<PathBuf>, kind| {
        path.as_ref()
            .map(|path| Output::new(path, &[kind], arguments.pictures.iter().map(PathBuf::as_path)))
            .transpose()
    };
    let (picture_file, density_file) = (output(&arguments.output, "png")?, output(&arguments.export, "npy")?);
    let sources: Vec<_> =
        arguments.pictures.chunks(1).map(|path| arguments.reading.source(path)).collect::<Result<_, _>>()?;
    let ([width, height, _], mut view) = (sources[0].shape(), View::default());
    view.size = arguments.size.unwrap_or(width.max(height).clamp(256, 8192));
    view.check()?;

    let mut blend = BlendJob::new(sources)
        .weights(arguments.weights.clone().map(|weights| weights.0))
        .weighing(arguments.mass.weighing())
        .memory(arguments.memory.or_else(memory::free_gigabytes))
        .solve(&mut Bar::new())?;
    blend.set_blur(arguments.blur)?;
    if let Some(file) = picture_file {
        let picture = match arguments.show {
            Shown::Mass => blend.draw(&view)?,
            Shown::Picture => blend.draw_colours(&blend.report().weights, &view)?,
        };
        file.write(|output| pictures::write_png(&arguments.ground.unwrap_or_default().behind(picture), output))?;
    }
    if let Some(file) = density_file {
        file.write(|output| Ok(blend.write_npy(output)?))?;
    }
    let report = blend.report();
    Ok(Outcome {
        converged: report.converged,
        json: serde_json::to_value(report)?,
        text: describe(report, &arguments.pictures),
        notes: report.notes.clone(),
    })
}

fn describe(report: &BlendReport, pictures: &[PathBuf]) -> String {
    let verdict = crate::verdict(report.converged);
    let mut text = format!("{verdict} in round {}, after {:.3} s\nweight  distance", report.rounds, report.seconds);
    let lines = report.weights.iter().zip(&report.distances).zip(pictures);
    text.extend(lines.map(|((weight, distance), path)| format!("\n{weight:.4}  {distance:.6}  {}", path.display())));
    text
}
