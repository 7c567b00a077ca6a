//! A run of solves of one problem, on one mesh after another.

use super::cures::{Cures, kink_weights};
use super::estimate::Estimate;
use super::iteration::Iteration;
use super::{Dirichlet, Method, Solution};
use crate::mesh::Mesh;
use crate::spline::{Spline, SplineSpace};
use crate::{Interrupt, Observer, Point, Result};

/// What is asked of a solve.
#[derive(Clone, Copy)]
pub struct Plan {
    pub method: Method,
    /// Whether to keep to the paper's method, with no cures.
    pub is_plain: bool,
    /// Whether u = g is meant on the mesh's faces, even if they stand for a round boundary.
    pub is_g_on_faces: bool,
    /// Without it, refinement sets its own bound.
    pub max_simplices: Option<usize>,
}

/// What kept a solve from doing better.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Memory,
    Simplices,
    /// Finer meshes did not lower the error.
    Stall,
}

/// A solution with all that is known about its quality.
pub struct Checked<const D: usize> {
    pub solution: Solution<D>,
    /// `None` if the solution is too wild for one.
    pub estimate: Option<Estimate<D>>,
    pub cures: Cures<D>,
    pub limit: Option<Limit>,
    /// A point where g is not convex along a flat side. No convex function has such boundary values.
    pub concave_at: Option<Point<D>>,
    /// Each simplex's squared residuals.
    pub(super) energies: Vec<f64>,
}

/// The state that lasts from one mesh to the next.
pub(super) struct Run<'a, const D: usize> {
    pub problem: &'a Dirichlet<'a, D>,
    pub plan: Plan,
    pub first: &'a SplineSpace<D>,
    observer: &'a mut dyn Observer,
    pub iterations: usize,
    solves: usize,
}

impl<const D: usize> Checked<D> {
    pub(super) fn error(&self) -> f64 {
        self.estimate.as_ref().map_or(f64::INFINITY, |estimate| estimate.error)
    }

    pub fn meets(&self, tolerance: f64) -> bool {
        self.estimate.as_ref().is_some_and(|estimate| estimate.relative_error() <= tolerance)
    }

    pub(super) fn or_better(self, other: Option<Self>) -> Self {
        other.filter(|other| other.error() <= self.error()).unwrap_or(self)
    }
}

impl<'a, const D: usize> Run<'a, D> {
    pub fn new(
        problem: &'a Dirichlet<'a, D>,
        first: &'a SplineSpace<D>,
        plan: Plan,
        observer: &'a mut dyn Observer,
    ) -> Self {
        Self { problem, plan, first, observer, iterations: 0, solves: 0 }
    }

    /// Solves on one mesh. The estimate is left to [`Self::check`].
    #[inline(never)]
    pub fn solve(&mut self, space: &SplineSpace<D>, cures: &Cures<D>, start: Option<&Spline<D>>) -> Result<Checked<D>> {
        let even = self.solve_weighted(space, cures, start, None)?;
        if cures.kinks { self.reweighted(&even, cures) } else { Ok(even) }
    }

    fn solve_weighted(
        &mut self,
        space: &SplineSpace<D>,
        cures: &Cures<D>,
        start: Option<&Spline<D>>,
        weights: Option<Vec<f64>>,
    ) -> Result<Checked<D>> {
        let mut iteration = Iteration::new(self.problem, space, cures, self.observer)?;
        self.solves += 1;
        iteration.earlier = (self.iterations, self.solves);
        weights.iter().for_each(|weights| iteration.weigh(weights));
        let solution = iteration.run(self.plan.method, start)?;
        self.iterations = solution.iterations;
        let mut energies = iteration.energies()?;
        energies.iter_mut().zip(weights.iter().flatten()).for_each(|(energy, weight)| *energy /= weight * weight);
        Ok(Checked { solution, estimate: None, cures: cures.clone(), limit: None, concave_at: None, energies })
    }

    /// Twice more, each time with less weight where the residuals were large. A third time gains little.
    pub fn reweighted(&mut self, even: &Checked<D>, cures: &Cures<D>) -> Result<Checked<D>> {
        let mut again = |last: &Checked<D>| {
            let spline = &last.solution.potential;
            let weights = kink_weights(spline.space().mesh(), &last.energies);
            self.solve_weighted(spline.space(), cures, Some(spline), Some(weights))
        };
        let once = again(even)?;
        again(&once)
    }

    pub fn check(&self, mut checked: Checked<D>) -> Result<Checked<D>> {
        if checked.estimate.is_none() {
            let spline = &checked.solution.potential;
            checked.estimate = self.problem.estimate(spline, self.plan.is_g_on_faces, &self.interrupt())?;
        }
        Ok(checked)
    }

    pub fn interrupt(&self) -> Interrupt {
        self.observer.interrupt()
    }

    pub fn space(&self, mesh: Mesh<D>) -> Result<SplineSpace<D>> {
        self.problem.options.checked_size::<D>(mesh.simplex_count(), self.first.degree().0)?;
        SplineSpace::new(mesh, self.first.degree(), self.first.smoothness())
    }
}
