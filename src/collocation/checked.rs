//! A solve that checks itself: it estimates its error, cures what it can, and refines if asked to.

use super::cures::Cures;
use super::estimate::Estimate;
use super::run::{Checked, Limit, Plan, Run};
use super::sides::Bend;
use super::{Dirichlet, Method, Options, Stop};
use crate::mesh::Simplex;
use crate::spline::{Potential, SplineSpace};
use crate::{Error, Observer, Result};

/// When refinement ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    /// When the mesh is as large as it may be.
    Size,
    /// When the estimated error is under this share of u's range.
    Tolerance(f64),
}

impl<const D: usize> Dirichlet<'_, D> {
    pub(crate) fn solve_checked(
        &self,
        space: &SplineSpace<D>,
        plan: Plan,
        goal: Option<Goal>,
        observer: &mut dyn Observer,
    ) -> Result<Checked<D>> {
        let mut run = Run::new(self, space, plan, observer);
        let first = run.solve(
            space,
            &Cures { follows_round: !plan.is_plain && !plan.is_g_on_faces, ..Cures::default() },
            None,
        )?;
        let mut best = run.check(first)?;
        let bends = self.bends_at_sides(space.mesh());
        // Whoever cuts the iteration short wants to see that iterate.
        let Options { max_iterations, stop, .. } = self.options;
        let was_cut_short = !best.solution.converged && (stop == Stop::Paper || Some(run.iterations) == max_iterations);
        if !plan.is_plain && !was_cut_short {
            best = run.restarted(best)?;
            best = run.cured(best, &bends)?;
        }
        if let Some(goal) = goal {
            best = match goal {
                Goal::Size => run.adapted(best)?,
                Goal::Tolerance(tolerance) => run.within(best, tolerance, &bends)?,
            };
            best = run.check(best)?;
        }
        best.concave_at = bends.iter().find_map(|bend| bend.concave_at);
        best.solution.iterations = run.iterations;
        Ok(best)
    }
}

impl<const D: usize> Run<'_, D> {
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
            second => Ok(self.check(second?)?.or_better(Some(first))),
        }
    }

    /// The first solution, or a better one with a cure for it.
    fn cured(&mut self, mut first: Checked<D>, bends: &[Bend<D>]) -> Result<Checked<D>> {
        let error = first.estimate.as_ref().map_or(f64::INFINITY, Estimate::relative_error);
        for cures in self.problem.diagnose(self.first.mesh(), &first.cures, error, &first.energies, bends) {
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
            match second.and_then(|second| self.check(second)) {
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
