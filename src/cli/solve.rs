//! `brenier solve`

use std::path::PathBuf;

use brenier::collocation::{Method, Options};
use brenier::jobs::dirichlet::{Domain, Equation, Errors, Problem, Report};
use brenier::mesh::AnyMesh;

use crate::files::{self, Output};
use crate::progress_bar::Bar;
use crate::{Failure, Outcome, memory};

#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("refinement").multiple(true)))]
pub struct Arguments {
    /// square, disc, flat-l, cube, letter-l, letter-c, letter-s, ball, three-quarter-ball, torus, or a Gmsh file
    #[arg(long, value_name = "NAME|FILE.msh")]
    domain: PathBuf,
    /// The exact solution, such as "exp((x^2+y^2+z^2)/2)" or u3ds1 to u3ds9; f and g are derived from it
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    exact: Option<String>,
    /// The right side
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    f: Option<String>,
    /// The boundary values
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    g: Option<String>,
    /// The equation
    #[arg(long, value_enum, default_value_t)]
    equation: Equation,
    /// Write the solution for ParaView
    #[arg(short, long, value_name = "OUT.vtu")]
    output: Option<PathBuf>,
    /// Report u and its gradient at the points of a file like {"points": [[0, 0.5]]}
    #[arg(long, value_name = "FILE.json")]
    probe: Option<PathBuf>,
    /// The points along each axis of the grid on which errors are measured
    #[arg(long, value_name = "N", default_value_t = Errors::PAPER_GRID as u16, value_parser = clap::value_parser!(u16).range(2..=2001))]
    grid: u16,

    /// The splines' degree, from 2 to 20
    #[arg(long, value_name = "D", default_value_t = Problem::default().degree, help_heading = "Splines")]
    degree: usize,
    /// The splines' smoothness, 1 or 2
    #[arg(long, value_name = "R", default_value_t = Problem::default().smoothness, help_heading = "Splines")]
    smoothness: usize,
    /// The side of a named domain's cells [default: 0.25; 0.5 for balls; 0.125 in 2D]
    #[arg(long, allow_negative_numbers = true, help_heading = "Splines")]
    h: Option<f64>,
    /// Refine the mesh where the residuals are largest
    #[arg(long, group = "refinement", help_heading = "Splines")]
    adapt: bool,
    /// Refine until the estimated error is under T times the range of u
    #[arg(long, value_name = "T", group = "refinement", allow_negative_numbers = true, help_heading = "Splines")]
    tolerance: Option<f64>,
    /// How far refinement may go [default: for --adapt 1500, or twice the first mesh]
    #[arg(long, value_name = "N", requires = "refinement", help_heading = "Splines")]
    max_simplices: Option<usize>,
    /// Keep to the paper's method: no treatment of corners, flat sides, round boundaries or f = 0
    #[arg(long, help_heading = "Splines")]
    plain: bool,

    /// The iteration
    #[arg(long, value_enum, default_value_t, help_heading = "Iteration")]
    method: Method,
    #[command(flatten, next_help_heading = "Iteration")]
    options: Options,
}

pub fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    let inputs = arguments.probe.iter().chain([&arguments.domain]).map(PathBuf::as_path);
    let file = arguments.output.as_ref().map(|path| Output::new(path, &["vtu"], inputs)).transpose()?;
    let points = arguments.probe.as_deref().map(files::read_probe).transpose()?;

    let answer = arguments.problem().solve(arguments.mesh()?, &mut Bar::new())?;
    let probe = points.as_ref().map(|points| answer.probe(points)).transpose()?;
    let report = answer.report(arguments.grid.into());
    if let Some(file) = file {
        file.write(|output| Ok(answer.write_vtu(output)?))?;
    }
    let mut outcome = Outcome {
        converged: report.converged,
        json: serde_json::to_value(&report)?,
        text: describe(&report),
        notes: report.notes,
    };
    if let Some((points, probe)) = points.zip(probe) {
        outcome.add_probe(&points, &probe);
    }
    Ok(outcome)
}

impl Arguments {
    fn problem(&self) -> Problem {
        let mut problem = Problem::default();
        (problem.exact, problem.f, problem.g) = (self.exact.clone(), self.f.clone(), self.g.clone());
        (problem.equation, problem.method, problem.options) = (self.equation, self.method, self.options);
        (problem.degree, problem.smoothness) = (self.degree, self.smoothness);
        (problem.adapt, problem.max_simplices) = (self.adapt, self.max_simplices);
        (problem.tolerance, problem.plain) = (self.tolerance, self.plain);
        problem.options.memory = self.options.memory.or_else(memory::free_gigabytes);
        problem
    }

    fn mesh(&self) -> Result<AnyMesh, Failure> {
        match self.domain.to_string_lossy().parse::<Domain>() {
            Ok(domain) => Ok(domain.mesh(self.h)?),
            Err(unknown) if !self.domain.exists() => Err(format!("{unknown}, and no file has that name").into()),
            Err(_) if self.h.is_some() => Err("h: a mesh from a file keeps its own size; --adapt refines it".into()),
            Err(_) => AnyMesh::from_gmsh(&files::read_as_utf8(&self.domain)?)
                .map_err(|error| format!("{}: {error}", self.domain.display()).into()),
        }
    }
}

fn describe(report: &Report) -> String {
    let Report { iterations, seconds, simplices, unknowns, folded, .. } = report;
    let (verdict, kind) =
        (crate::verdict(report.converged), if report.dimension == 2 { "triangles" } else { "tetrahedra" });
    let estimate = report.estimated_error.map_or("unknown".into(), |error| format!("{error:.1e}"));
    let errors = report.errors.map_or(String::new(), |Errors { l2, h1, h2, max, .. }| {
        format!("\nl2      {l2:.3e}\nh1      {h1:.3e}\nh2      {h2:.3e}\nmax     {max:.3e}")
    });
    format!(
        "{verdict}: {iterations} iterations in {seconds:.3} s, {simplices} {kind}, {unknowns} unknowns\nfolded  {folded:.1e}{errors}\nestimated error {estimate}"
    )
}
