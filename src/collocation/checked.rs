//! A solve that checks itself: it estimates its error, cures what it can, and refines if asked to.

use super::adaptive::Goal;
use super::cures::{Cures, kink_weights};
use super::estimate::Estimate;
use super::iteration::Iteration;
use super::{Dirichlet, Method, Options, Solution, Stop};
use crate::mesh::{Mesh, Simplex};
use crate::spline::{Potential, Spline, SplineSpace};
use crate::{Error, Observer, Point, Result};

/// What is asked of a solve.
#[derive(Clone, Copy)]
pub struct Plan {
    pub method: Method,
    /// Whether to keep to the paper's method, with no cures.
    pub is_plain: bool,
    /// Whether u = g is meant on the mesh's faces, even if they stand for a round boundary.
    pub is_g_on_faces: bool,
    pub goal: Option<Goal>,
    /// Without it, a [`Goal`] sets its own bound.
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

impl<const D: usize> Dirichlet<'_, D> {
    pub(crate) fn solve_checked(
        &self,
        space: &SplineSpace<D>,
        plan: Plan,
        observer: &mut dyn Observer,
    ) -> Result<Checked<D>> {
        let mut run = Run::new(self, space, plan, observer);
        let first = run.solve(
            space,
            &Cures { follows_round: !plan.is_plain && !plan.is_g_on_faces, ..Cures::default() },
            None,
        )?;
        let mut best = run.check(first);
        // Whoever cuts the iteration short wants to see that iterate.
        let Options { max_iterations, stop, .. } = self.options;
        let was_cut_short = !best.solution.converged && (stop == Stop::Paper || Some(run.iterations) == max_iterations);
        if !plan.is_plain && !was_cut_short {
            best = run.restarted(best)?;
            best = run.cured(best)?;
        }
        if let Some(goal) = plan.goal {
            best = run.refined(best, goal)?;
            best = run.check(best);
        }
        best.solution.iterations = run.iterations;
        Ok(best)
    }

    /// A point where g is not convex along a flat side. No convex function has such boundary values.
    pub(crate) fn concave_boundary_point(&self, mesh: &Mesh<D>) -> Option<Point<D>> {
        self.bends_at_sides(mesh).into_iter().find_map(|bend| bend.concave_at)
    }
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
        let mut energies = iteration.energies();
        energies.iter_mut().zip(weights.iter().flatten()).for_each(|(energy, weight)| *energy /= weight * weight);
        Ok(Checked { solution, estimate: None, cures: cures.clone(), limit: None, energies })
    }

    /// Twice more, each time with less weight where the residuals were large. A third time gains little.
    fn reweighted(&mut self, even: &Checked<D>, cures: &Cures<D>) -> Result<Checked<D>> {
        let mut again = |last: &Checked<D>| {
            let spline = &last.solution.potential;
            let weights = kink_weights(spline.space().mesh(), &last.energies);
            self.solve_weighted(spline.space(), cures, Some(spline), Some(weights))
        };
        let once = again(even)?;
        again(&once)
    }

    pub fn check(&self, mut checked: Checked<D>) -> Checked<D> {
        checked.estimate =
            checked.estimate.or_else(|| self.problem.estimate(&checked.solution.potential, self.plan.is_g_on_faces));
        checked
    }

    pub fn space(&self, mesh: Mesh<D>) -> Result<SplineSpace<D>> {
        self.problem.options.checked_size::<D>(mesh.simplex_count(), self.first.degree().0)?;
        SplineSpace::new(mesh, self.first.degree(), self.first.smoothness())
    }

    /// Where f = 0 the usual start is harmonic, and Newton's method can stall on that saddle.
    fn restarted(&mut self, first: Checked<D>) -> Result<Checked<D>> {
        let is_as_told = self.plan.method != Method::Newton || self.problem.options.p.is_some();
        if first.solution.converged || self.problem.is_poisson || is_as_told {
            return Ok(first);
        }
        let mesh = self.first.mesh();
        let curvature =
            |simplex: &Simplex<D>| first.solution.potential.hessian(&simplex.centroid()).norm() * simplex.volume();
        let cures =
            Cures { lift: mesh.simplices().iter().map(curvature).sum::<f64>() / mesh.volume(), ..first.cures.clone() };
        match self.solve(self.first, &cures, None) {
            Err(Error::Breakdown(_)) => Ok(first),
            second => Ok(self.check(second?).or_better(Some(first))),
        }
    }

    /// The first solution, or a better one with a cure for it.
    fn cured(&mut self, mut first: Checked<D>) -> Result<Checked<D>> {
        let error = first.estimate.as_ref().map_or(f64::INFINITY, Estimate::relative_error);
        for cures in self.problem.diagnose(self.first.mesh(), &first.cures, error, &first.energies) {
            let second = if cures.kinks {
                self.reweighted(&first, &cures)
            } else {
                let Ok(mesh) = cures.mesh(self.first.mesh()) else { continue };
                if self.plan.max_simplices.is_some_and(|most| mesh.simplex_count() > most) {
                    first.limit = Some(Limit::Simplices);
                    continue;
                }
                let start = first.solution.converged.then_some(&first.solution.potential);
                self.space(mesh).and_then(|space| self.solve(&space, &cures, start))
            };
            // Where f = 0 the estimate is too low before the cure and too high after it.
            let lenience = if cures.kinks && self.problem.is_degenerate(self.first.mesh()) { 3.0 } else { 1.0 };
            match second.map(|second| self.check(second)) {
                Ok(second) if second.error() < lenience * first.error() => {
                    return Ok(Checked { limit: first.limit, ..second });
                }
                Err(Error::TooLarge { .. }) => first.limit = Some(Limit::Memory),
                Ok(_) | Err(Error::Breakdown(_)) => {}
                Err(other) => return Err(other),
            }
        }
        Ok(first)
    }
}
