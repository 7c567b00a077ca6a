//! `brenier warp`

use std::path::{Path, PathBuf};

use brenier::jobs::warp::{Direction, Job, Mode, Onto, Report, Settings, Solver};
use brenier::picture::{Heavy, Source, Volume};
use brenier::render::{Show, View};
use serde_json::json;

use crate::files::{self, Output};
use crate::numbers::{Numbers, numbers};
use crate::pictures::Reading;
use crate::progress_bar::Bar;
use crate::{Failure, Outcome, memory, pictures};

#[derive(clap::Args)]
pub struct Arguments {
    /// A picture, a volume, a matrix, or several pictures as slices in the order of their names
    #[arg(value_name = "PICTURE", required_unless_present = "volume")]
    pictures: Vec<PathBuf>,
    /// A built-in volume instead of a picture
    #[arg(long, conflicts_with_all = ["pictures", "range", "spacing"])]
    volume: Option<Volume>,
    /// Write the result as a PNG, or the motion as a GIF
    #[arg(short, long, value_name = "OUT.png|OUT.gif")]
    output: Option<PathBuf>,
    /// What counts as mass
    #[arg(long, value_enum, default_value_t)]
    mode: Mode,
    /// disc, square, ball, cube, or a picture file [default: disc, and ball for slices]
    #[arg(long, value_name = "TARGET")]
    onto: Option<PathBuf>,
    /// The solver's cells along the longer side
    #[arg(long, value_name = "N")]
    cells: Option<usize>,
    /// Refuse a solve that would take more gigabytes [default: what is free]
    #[arg(long, value_name = "GB")]
    memory: Option<f64>,

    /// The centre for ray matching
    #[arg(long, value_name = "X,Y[,Z]", allow_hyphen_values = true, value_parser = numbers, help_heading = "Free movement")]
    centre: Option<Numbers>,
    /// Stop after N matching rounds; 1 is the paper's Neumann problem
    #[arg(long, value_name = "N", help_heading = "Free movement")]
    rounds: Option<usize>,

    /// The heaviest tone's density over the lightest's: 1 or more, and with inf a tone of 0 is empty
    #[arg(long, value_name = "C", default_value_t = Settings::default().contrast, allow_negative_numbers = true, help_heading = "Mass")]
    contrast: f64,
    /// Which tones are heavy
    #[arg(long, value_enum, default_value_t, help_heading = "Mass")]
    heavy: Heavy,
    /// Count a tone under this as 0
    #[arg(long, value_name = "V", default_value_t = 0.0, allow_negative_numbers = true, help_heading = "Mass")]
    empty_below: f64,
    /// The method, in the mass mode and the shape mode
    #[arg(long, value_enum, default_value_t, help_heading = "Mass")]
    solver: Solver,
    /// Entropic transport with ε = L², by sinkhorn [default: under a cell]
    #[arg(long, value_name = "L", allow_negative_numbers = true, help_heading = "Mass")]
    blur: Option<f64>,

    /// How far along the motion to draw, from 0 to 1
    #[arg(long, value_name = "T", default_value_t = 1.0, allow_negative_numbers = true, help_heading = "Drawing")]
    time: f64,
    /// What colours the result
    #[arg(long, value_enum, default_value_t, help_heading = "Drawing")]
    show: Shown,
    /// The result's side in pixels [default: the picture's longer side, from 256 to 8192, or to 480 for a GIF]
    #[arg(long, value_name = "N", help_heading = "Drawing")]
    size: Option<usize>,
    /// In 3D, turn the body to the right and downwards by these degrees [default: -25,18]
    #[arg(long, value_name = "RIGHT,DOWN", allow_hyphen_values = true, value_parser = numbers, help_heading = "Drawing")]
    turn: Option<Numbers>,
    /// In 3D, cut this share of the depth away from the front
    #[arg(long, value_name = "SHARE", default_value_t = 0.0, help_heading = "Drawing")]
    cut: f64,
    /// In 3D, how far the body can be seen through: 0 is opaque, and the page starts at 0.5
    #[arg(long, value_name = "SHARE", default_value_t = 0.0, help_heading = "Drawing")]
    see_through: f64,

    /// Report u and its gradient at the points of a file like {"points": [[0, 0.5]]}
    #[arg(long, value_name = "FILE.json", help_heading = "Numbers")]
    probe: Option<PathBuf>,
    /// Write the map at the pixels' centres as .npy or .csv
    #[arg(long, value_name = "FILE", help_heading = "Numbers")]
    export: Option<PathBuf>,
    /// Make --probe and --export go from the target back to the source
    #[arg(long, help_heading = "Numbers")]
    inverse: bool,

    #[command(flatten)]
    reading: Reading,
    /// As --range, for a file as the target
    #[arg(long, value_name = "LOW,HIGH", allow_hyphen_values = true, value_parser = numbers, requires = "onto")]
    target_range: Option<Numbers>,
    /// As --spacing, for a file as the target
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = numbers, requires = "onto")]
    target_spacing: Option<Numbers>,
}

/// [`Show`], without the settings that some of its variants carry.
#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Shown {
    /// The picture
    #[default]
    Picture,
    /// The picture, as bright or dark as the moving mass makes it
    Relit,
    /// The mass itself, as brightness or ink
    Mass,
    /// The source's density
    Density,
    /// The moving density, which thins and piles up
    Flow,
    /// The change of area or volume
    Area,
    /// The potential u
    Potential,
}

pub fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    let inputs = || arguments.pictures.iter().chain(&arguments.onto).chain(&arguments.probe).map(PathBuf::as_path);
    let picture_file =
        arguments.output.as_ref().map(|path| Output::new(path, &["png", "gif"], inputs())).transpose()?;
    let table_file = arguments.export.as_ref().map(|path| Output::new(path, &["npy", "csv"], inputs())).transpose()?;
    let points = arguments.probe.as_deref().map(files::read_probe).transpose()?;
    let source =
        arguments.volume.map_or_else(|| arguments.reading.source(&arguments.pictures), |volume| Ok(volume.source()))?;
    let is_gif = picture_file.as_ref().is_some_and(|file| file.kind == "gif");
    let (onto, view) = (arguments.onto(&source)?, arguments.view(&source, if is_gif { 480 } else { 8192 })?);

    let warp = Job::new(source, onto, arguments.settings()).solve(&mut Bar::new())?;
    let report = warp.report();
    let mut outcome = Outcome {
        converged: report.solve.converged,
        json: serde_json::to_value(&report)?,
        text: describe(&report),
        notes: report.notes,
    };
    match &points {
        Some(points) if arguments.inverse => {
            let preimages = warp.preimages(points)?;
            outcome.text.extend(
                points.iter().zip(&preimages).map(|(point, preimage)| format!("\n{point:?} came from {preimage:.9?}")),
            );
            outcome.json["preimages"] = json!(preimages);
        }
        Some(points) => outcome.add_probe(points, &warp.probe(points)?),
        None => {}
    }
    if let Some(file) = picture_file {
        file.write(|output| {
            if is_gif {
                Ok(warp.animate(&view)?.write_gif(output)?)
            } else {
                pictures::write_png(&warp.draw(&view)?, output)
            }
        })?;
    }
    if let Some(file) = table_file {
        let table = warp.table(if arguments.inverse { Direction::Inverse } else { Direction::Forward });
        file.write(|output| Ok(if file.kind == "npy" { table.write_npy(output) } else { table.write_csv(output) }?))?;
    }
    Ok(outcome)
}

impl Arguments {
    fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.centre = self.centre.clone().map_or(Vec::new(), |centre| centre.0);
        (settings.mode, settings.rounds, settings.cells) = (self.mode, self.rounds, self.cells);
        (settings.contrast, settings.heavy) = (self.contrast, self.heavy);
        (settings.empty_below, settings.solver, settings.blur) = (self.empty_below, self.solver, self.blur);
        settings.memory = self.memory.or_else(memory::free_gigabytes);
        settings
    }

    fn onto(&self, source: &Source) -> Result<Onto, Failure> {
        let Some(name) = &self.onto else { return Ok(if source.shape()[2] > 1 { Onto::Ball } else { Onto::Disc }) };
        match serde_json::from_value(json!(name.to_string_lossy().to_lowercase())) {
            Ok(shape) => Ok(shape),
            Err(_) if Path::exists(name) => {
                let reading = Reading { range: self.target_range.clone(), spacing: self.target_spacing.clone() };
                reading.source(std::slice::from_ref(name)).map(Onto::Picture)
            }
            Err(_) => {
                Err(format!("onto: {} is not disc, square, ball, cube or an existing file", name.display()).into())
            }
        }
    }

    fn view(&self, source: &Source, largest: usize) -> Result<View, Failure> {
        let ([width, height, _], mut view) = (source.shape(), View::default());
        (view.size, view.cut) = (self.size.unwrap_or(width.max(height).clamp(256, largest)), self.cut);
        if let Some(Numbers(turn)) = &self.turn {
            view.turn = turn.as_slice().try_into().map_err(|_| "turn: it takes two angles")?;
        }
        // In free movement the density is even.
        let (contrast, heavy) = (if self.mode == Mode::Free { 1.0 } else { self.contrast }, self.heavy);
        (view.time, view.see_through) = (self.time, self.see_through);
        view.show = match self.show {
            Shown::Picture => Show::Picture,
            Shown::Relit => Show::Relit,
            Shown::Mass => Show::Mass,
            Shown::Density => Show::Density { contrast, heavy },
            Shown::Flow => Show::Flow { contrast, heavy },
            Shown::Area => Show::Area,
            Shown::Potential => Show::Potential,
        };
        view.check()?;
        Ok(view)
    }
}

fn describe(Report { solve, quality, distance, .. }: &Report) -> String {
    let verdict = match (solve.converged, solve.complete, solve.rounds) {
        (false, ..) => "did not converge".into(),
        (true, false, Some(rounds)) => format!("stopped after round {rounds}"),
        _ => "converged".into(),
    };
    format!(
        "{verdict}: {} iterations in {:.3} s\ncost            {:.6}\nmass error      {:.1e}\nboundary error  {:.1e}\nfolded          {:.1e}\ndistance        {distance:.6}\nsolver          {}",
        solve.iterations,
        solve.seconds,
        quality.cost,
        quality.mass_error,
        quality.boundary_error,
        quality.folded,
        format!("{:?}", solve.solver).to_lowercase()
    )
}
