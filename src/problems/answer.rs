use std::io::{self, Write};

use serde::Serialize;

use super::{Equation, Errors, Formula, Problem};
use crate::collocation::{Iterate, Solution, Stop, Work};
use crate::formats::vtu;
use crate::numerics::dimension::{AnyDimension, with_dimension};
use crate::numerics::geometry::symmetric::{is_positive_definite, smallest_eigenvalue};
use crate::numerics::parallel;
use crate::spline::Potential;
use crate::{Point, Probe, Result};

/// A solved [`Problem`].
pub struct Answer {
    pub(super) solved: AnyDimension<Solved<2>, Solved<3>>,
    pub(super) seconds: f64,
    pub(super) problem: Problem,
}

pub(super) struct Solved<const D: usize> {
    pub solution: Solution<D>,
    pub exact: Option<Formula<D>>,
}

/// How a solve went, and how good its result is.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "DirichletReport"))]
#[non_exhaustive]
pub struct Report {
    /// Whether the iteration came to rest.
    pub converged: bool,
    /// The number of steps.
    pub iterations: usize,
    /// The time from mesh to spline. Measuring the errors is not in it.
    pub seconds: f64,
    /// The share of the domain where u is not convex.
    pub folded: f64,
    /// Against the exact solution, if it was given.
    #[serde(flatten)]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Partial<Errors>"))]
    pub errors: Option<Errors>,
    /// 2 or 3.
    pub dimension: usize,
    /// The last mesh's triangles or tetrahedra.
    pub simplices: usize,
    /// The spline's coefficients, with shared ones counted once.
    pub unknowns: usize,
    /// Where the time went.
    pub work: Work,
    /// What a user should know about this result, in whole sentences.
    pub notes: Vec<String>,
    /// The start and each iterate.
    pub history: Vec<Iterate>,
}

impl Answer {
    /// Measures the result, with errors on a grid of this many points along each axis, from 2 to 2001.
    /// [`Errors::PAPER_GRID`] takes a few seconds in 3D.
    pub fn report(&self, grid: usize) -> Report {
        with_dimension!(&self.solved, solved => solved.report(self, grid))
    }

    /// Evaluates u and ∇u at points of the domain.
    ///
    /// # Errors
    /// If a point has the wrong number of coordinates, or lies well outside the mesh.
    pub fn probe(&self, points: &[Vec<f64>]) -> Result<Probe> {
        with_dimension!(&self.solved, solved => solved.probe(points))
    }

    /// Writes a `.vtu` file with `u`, `gradient`, `determinant` and, with an exact solution, `error`
    /// at the spline's domain points. Each simplex is cut into Dᵈ cells, whose `simplex` is its number.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_vtu(&self, output: impl Write) -> io::Result<()> {
        with_dimension!(&self.solved, solved => vtu::write(&solved.solution.potential, solved.exact.as_ref().map(|exact| exact as _), output))
    }
}

impl<const D: usize> Solved<D> {
    fn report(&self, answer: &Answer, grid: usize) -> Report {
        let Solution { potential, converged, iterations, history, work } = self.solution.clone();
        Report {
            converged,
            iterations,
            seconds: answer.seconds,
            folded: self.folded(),
            errors: self.exact.as_ref().map(|exact| Errors::measure(&potential, exact, grid)),
            dimension: D,
            simplices: potential.space().mesh().simplex_count(),
            unknowns: potential.space().coefficient_count(),
            work,
            notes: self.notes(&answer.problem),
            history,
        }
    }

    /// By volume, from 15 or 35 points of each simplex.
    fn folded(&self) -> f64 {
        let (spline, points) = (&self.solution.potential, crate::spline::bernstein::multi_indices(D + 1, 4));
        let simplices = spline.space().mesh().simplices();
        let folded_volume = |number: usize| {
            let at = |index: &[usize; 4]| index.map(|share| (share as f64 + 0.5) / (4.5 + D as f64 / 2.0));
            let folded =
                points.iter().filter(|index| !is_positive_definite(&spline.jet_of_piece(number, &at(index)).hessian));
            simplices[number].size.powi(D as i32) * folded.count() as f64 / points.len() as f64
        };
        let volumes = parallel::map(simplices.len(), 1, folded_volume);
        volumes.iter().sum::<f64>() / simplices.iter().map(|simplex| simplex.size.powi(D as i32)).sum::<f64>()
    }

    fn notes(&self, problem: &Problem) -> Vec<String> {
        let mut notes = Vec::new();
        if !self.solution.converged {
            let rule = if problem.options.stop == Stop::Paper { ", or the paper's rule stopped it first" } else { "" };
            notes.push(format!("The iteration did not converge{rule}. This is its best iterate."));
        }
        let simplices = self.solution.potential.space().mesh().simplices();
        let bends_down = |exact: &Formula<D>| {
            simplices
                .iter()
                .map(|simplex| exact.hessian(&simplex.centroid()))
                .any(|hessian| smallest_eigenvalue(&hessian) < -1e-6 * hessian.amax())
        };
        if problem.equation == Equation::MongeAmpere && self.exact.as_ref().is_some_and(bends_down) {
            notes.push(
                "The exact function is not convex. The solver looks for the convex solution, which is another.".into(),
            );
        }
        notes
    }

    fn probe(&self, points: &[Vec<f64>]) -> Result<Probe> {
        let (spline, space) = (&self.solution.potential, self.solution.potential.space());
        // A round domain bulges past its mesh, and its outer pieces reach that far.
        let is_near = |point: &Point<D>| space.locate(point).1[..=D].iter().all(|&depth| depth > -0.35);
        Ok(Probe::of(&crate::spline::probe::checked(points, "the domain", is_near)?, &|point| {
            let jet = spline.jet(point);
            (jet.value, jet.gradient)
        }))
    }
}
