//! `brenier warp`

mod drawing;
mod figure;
mod svg;

use std::path::{Path, PathBuf};

use brenier::jobs::warp::{Direction, Job, Mode, Onto, Report, Settings, Solver};
use brenier::picture::{Heavy, Source, Volume};
use serde_json::json;

use self::drawing::Drawing;
use self::figure::Figure;
use crate::files::{self, Output};
use crate::numbers::{Numbers, numbers};
use crate::pictures::Reading;
use crate::progress_bar::Bar;
use crate::{Failure, Outcome, memory};

#[derive(clap::Args)]
pub struct Arguments {
    /// A picture, a volume, a matrix, or several pictures as slices in the order of their names
    #[arg(value_name = "PICTURE", required_unless_present = "volume")]
    pictures: Vec<PathBuf>,
    /// A built-in volume instead of a picture
    #[arg(long, conflicts_with_all = ["pictures", "range", "spacing"])]
    volume: Option<Volume>,
    /// Write the result as .png or .svg, or the motion as .gif, .apng or numbered frames such as frame%03d.png
    #[arg(short, long, value_name = "FILE")]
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

    #[command(flatten)]
    drawing: Drawing,

    /// Report u and its gradient at the points of a file like {"points": [[0, 0.5]]}
    #[arg(long, value_name = "FILE.json", help_heading = "Numbers")]
    probe: Option<PathBuf>,
    /// Write the map at the pixels' centres as .npy or .csv
    #[arg(long, value_name = "FILE", help_heading = "Numbers")]
    export: Option<PathBuf>,
    /// Write u at the pixels' centres
    #[arg(long, value_name = "U.npy", help_heading = "Numbers")]
    export_potential: Option<PathBuf>,
    /// Write the masses at --time over [-1, 1], as blend exports them
    #[arg(long, value_name = "RHO.npy", help_heading = "Numbers")]
    export_density: Option<PathBuf>,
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

pub fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    let inputs = || arguments.pictures.iter().chain(&arguments.onto).chain(&arguments.probe).map(PathBuf::as_path);
    let picture_file =
        arguments.output.as_ref().map(|path| Figure::new(path, &arguments.drawing, inputs())).transpose()?;
    let output =
        |path: &Option<PathBuf>, kinds| path.as_ref().map(|path| Output::new(path, kinds, inputs())).transpose();
    let table_file = output(&arguments.export, &["npy", "csv"])?;
    let potential_file = output(&arguments.export_potential, &["npy"])?;
    let density_file = output(&arguments.export_density, &["npy"])?;
    let points = arguments.probe.as_deref().map(files::read_probe).transpose()?;
    let source =
        arguments.volume.map_or_else(|| arguments.reading.source(&arguments.pictures), |volume| Ok(volume.source()))?;
    let onto = arguments.onto(&source)?;
    let is_loop = picture_file.as_ref().is_some_and(Figure::is_loop);
    let views = arguments.drawing.views(&source, &arguments.settings(), is_loop)?;
    picture_file.as_ref().map_or(Ok(()), |file| file.check(&views))?;
    if density_file.is_some() && views.len() > 1 {
        return Err("time: --export-density takes one, not several".into());
    }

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
        file.write(&warp, &views)?;
    }
    if let Some(file) = potential_file {
        file.write(|output| Ok(warp.write_potential(output)?))?;
    }
    if let Some(file) = density_file {
        file.write(|output| Ok(warp.write_density(views[0].time, output)?))?;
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
