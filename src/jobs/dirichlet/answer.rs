use std::io::{self, Write};

use serde::Serialize;

use super::blind_spot::BlindSpot;
use super::{Errors, Formula, Problem};
use crate::collocation::{Checked, Estimate, Iterate, Solution, Work};
use crate::formats::vtu;
use crate::mesh::Barycentric;
use crate::numerics::dimension::{AnyDimension, with_dimension};
use crate::spline::{Jet, Spline, SplineSpace};
use crate::{Point, Probe, Result};

/// A solved [`Problem`].
pub struct Answer {
    pub(super) solved: AnyDimension<Solved<2>, Solved<3>>,
    pub(super) seconds: f64,
    pub(super) problem: Problem,
}

pub(super) struct Solved<const D: usize> {
    pub checked: Checked<D>,
    pub blind_spot: Option<BlindSpot<D>>,
    pub exact: Option<Formula<D>>,
    /// On the mesh as it was given.
    pub first: SplineSpace<D>,
}

/// How a solve went, and how good its result is.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "DirichletReport"))]
#[non_exhaustive]
pub struct Report {
    /// Whether the iteration came to rest, and the tolerance was met if one was given.
    pub converged: bool,
    /// The number of steps, in all solves together.
    pub iterations: usize,
    /// The time from mesh to spline and estimate. Measuring against the exact solution is not in it.
    pub seconds: f64,
    /// The share of the domain where u is not convex, by more than its error explains.
    pub folded: f64,
    /// An estimate of the root mean square error of u, which does not use the exact solution. It is
    /// `None`, with a note, if the result is too wild for one, or the formulas have detail that it cannot see.
    pub estimated_error: Option<f64>,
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
    /// The start and each iterate of the solve that gave this result.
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

    /// Writes a `.vtu` file with `u`, `gradient`, `determinant`, `estimated_error` and, with an exact
    /// solution, `error` at the spline's domain points. Each simplex is cut into Dᵈ cells, whose `simplex` is its number.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_vtu(&self, output: impl Write) -> io::Result<()> {
        with_dimension!(&self.solved, solved => vtu::write(solved.spline(), solved.estimated(), solved.exact.as_ref().map(|exact| exact as _), output))
    }
}

impl<const D: usize> Solved<D> {
    fn report(&self, answer: &Answer, grid: usize) -> Report {
        let Solution { potential, converged, iterations, history, work } = self.checked.solution.clone();
        Report {
            converged: converged && self.meets_tolerance(&answer.problem),
            iterations,
            seconds: answer.seconds,
            folded: self.folded(),
            estimated_error: self.estimate().map(|estimate| estimate.error),
            errors: self.exact.as_ref().map(|exact| Errors::measure(&potential, exact, grid)),
            dimension: D,
            simplices: potential.space().mesh().simplex_count(),
            unknowns: potential.space().coefficient_count(),
            work,
            notes: self.notes(&answer.problem),
            history,
        }
    }

    pub fn spline(&self) -> &Spline<D> {
        &self.checked.solution.potential
    }

    /// Unless it is known to be wrong.
    pub fn estimate(&self) -> Option<&Estimate<D>> {
        self.checked.estimate.as_ref().filter(|_| self.blind_spot.is_none())
    }

    /// The spline less the true solution, by the estimate.
    pub fn estimated(&self) -> Option<&Spline<D>> {
        self.estimate().map(|estimate| &estimate.field)
    }

    pub fn meets_tolerance(&self, problem: &Problem) -> bool {
        problem.tolerance.is_none_or(|tolerance| self.blind_spot.is_none() && self.checked.meets(tolerance))
    }

    fn probe(&self, points: &[Vec<f64>]) -> Result<Probe> {
        // A round domain bulges past its mesh, and its outer pieces reach that far.
        let is_near = |at: &Barycentric| at[..=D].iter().all(|&depth| depth > -0.35);
        let (spline, space) = (self.spline(), self.spline().space());
        let is_in_reach = |point: &Point<D>| is_near(&space.locate(point).1) || is_near(&self.first.locate(point).1);
        Ok(Probe::of(&crate::spline::probe::checked(points, "the domain", is_in_reach)?, &|point| {
            let (simplex, at) = space.locate(point);
            if is_near(&at) {
                let jet = spline.jet_of_piece(simplex, &at);
                return (jet.value, jet.gradient);
            }
            // A thin cell's polynomial soon runs wild outside it, and its tangent plane does not.
            let inside = at.map(|share| share.max(0.0));
            let inside = inside.map(|share| share / inside[..=D].iter().sum::<f64>());
            let Jet { value, gradient, .. } = spline.jet_of_piece(simplex, &inside);
            (value + gradient.dot(&(point - space.mesh().simplices()[simplex].point(&inside))), gradient)
        }))
    }
}
