//! Adaptive refinement: solve, split the simplices with the largest residuals, and solve again.

use super::cures::Cures;
use super::run::{Checked, Limit, Plan, Run};
use super::sides::{Bend, has_no_solution};
use super::{Dirichlet, Method, Solution};
use crate::mesh::{Locator, MAX_SIMPLICES, Mesh};
use crate::numerics::vector::{descending_order, largest};
use crate::spline::SplineSpace;
use crate::{Error, Interrupt, Observer, Result};

/// The default bound on an adapted mesh, unless the first mesh has over half as many simplices.
const ADAPTED_SIMPLICES: usize = 1500;
/// The simplices that are refined hold this share of the estimated error.
const MARKED_SHARE: f64 = 0.6;
/// On the way to a tolerance they are also at least this share of all, so that few solves are needed.
const LEAST_MARKED: f64 = 0.08;
const MAX_MESHES: usize = 60;
/// A residual this small, relative to the solution, leaves nothing for refinement to gain.
const ROUND_OFF: f64 = 1e-11;
/// An error that falls to this share of what it was counts as a gain.
const GAIN: f64 = 0.8;
/// When the mesh has grown by the first factor without a gain, the residuals mislead and all simplices
/// are split. At the second, refinement has stalled.
const PATIENCE: [usize; 2] = [2, 10];

impl<const D: usize> Dirichlet<'_, D> {
    /// Like [`Self::solve`], and refines the space's mesh where the residuals are largest until it
    /// would have over `max_simplices`, or would not fit in memory. [`Progress::round`](crate::Progress::round)
    /// counts the meshes.
    ///
    /// # Errors
    /// As [`Self::solve`].
    pub fn solve_adaptively(
        &self,
        space: &SplineSpace<D>,
        method: Method,
        max_simplices: usize,
        observer: &mut dyn Observer,
    ) -> Result<Solution<D>> {
        let plan = Plan { method, is_plain: true, is_g_on_faces: true, max_simplices: Some(max_simplices) };
        let mut run = Run::new(self, space, plan, observer);
        let first = run.solve(space, &Cures::default(), None)?;
        Ok(run.adapted(first)?.solution)
    }
}

/// A refined mesh, and what the cures make of it.
struct Finer<const D: usize> {
    base: Mesh<D>,
    cured: Mesh<D>,
    /// Whether the bound on its size kept it from being finer still.
    was_held_back: bool,
}

impl<const D: usize> Run<'_, D> {
    /// Refines the first mesh as far as it may, and cures each new one as `last` was cured.
    #[inline(never)]
    pub fn adapted(&mut self, mut last: Checked<D>) -> Result<Checked<D>> {
        let most = self.plan.max_simplices.unwrap_or(ADAPTED_SIMPLICES.max(2 * last.simplex_count()));
        let mut base = self.first.mesh().clone();
        for _ in 1..MAX_MESHES {
            if last.is_exact() {
                break;
            }
            let Some(finer) = last.finer(&base, 0.0, most, &self.interrupt())? else { break };
            last = match self.solve_after(&last, finer.cured) {
                Err(Error::TooLarge { .. }) => return Ok(Checked { limit: Some(Limit::Memory), ..last }),
                other => other?,
            };
            base = finer.base;
            if finer.was_held_back {
                break;
            }
        }
        Ok(Checked { limit: Some(Limit::Simplices), ..last })
    }

    /// The first solution that meets the tolerance, or else the best.
    pub fn within(&mut self, mut last: Checked<D>, tolerance: f64, bends: &[Bend<D>]) -> Result<Checked<D>> {
        let (mut most, mut limit) = (self.plan.max_simplices.unwrap_or(MAX_SIMPLICES), Limit::Simplices);
        let (mut base, mut best) = (self.first.mesh().clone(), None);
        if has_no_solution(&base, bends) {
            (most, limit) = (0, Limit::Stall);
        }
        // Where f = 0 the largest residuals are at the kinks, and the error is not.
        let is_degenerate = last.cures.kinks && self.problem.is_degenerate(&base);
        let mut last_gain = (last.error(), last.simplex_count());
        while !last.meets(tolerance) {
            let count = last.simplex_count();
            if last.error() < GAIN * last_gain.0 {
                last_gain = (last.error(), count);
            }
            let (growth, has_room) = (count / last_gain.1, most > count + count / 8);
            let least_marked = if is_degenerate || growth >= PATIENCE[0] { 1.0 } else { LEAST_MARKED };
            let goes_on = has_room && growth < PATIENCE[1];
            let finer = if goes_on { last.finer(&base, least_marked, most, &self.interrupt())? } else { None };
            let Some(finer) = finer else {
                let limit = if growth < PATIENCE[1] { limit } else { Limit::Stall };
                return Ok(Checked { limit: Some(limit), ..last.or_better(best) });
            };
            let size = finer.cured.simplex_count();
            match self.solve_after(&last, finer.cured) {
                Ok(next) => (best, last, base) = (Some(last.or_better(best)), self.check(next)?, finer.base),
                Err(Error::TooLarge { .. }) => (most, limit) = (size * 3 / 4, Limit::Memory),
                Err(Error::Breakdown(_)) => (most, limit) = (0, Limit::Stall),
                Err(other) => return Err(other),
            }
        }
        Ok(Checked { limit: None, ..last })
    }

    fn solve_after(&mut self, last: &Checked<D>, mesh: Mesh<D>) -> Result<Checked<D>> {
        self.solve(&self.space(mesh)?, &last.cures, Some(&last.solution.potential))
    }
}

impl<const D: usize> Checked<D> {
    fn simplex_count(&self) -> usize {
        self.energies.len()
    }

    fn is_exact(&self) -> bool {
        let scale = largest(self.solution.potential.coefficients().into_iter());
        self.energies.iter().all(|energy| energy.sqrt() <= ROUND_OFF * scale)
    }

    /// The next mesh, with at least a share of the simplices split if that makes no more than `most`.
    fn finer(&self, base: &Mesh<D>, least_marked: f64, most: usize, interrupt: &Interrupt) -> Result<Option<Finer<D>>> {
        let shares = self.shares_of_error(base);
        let worst = descending_order(&shares);
        let mut unmarked = MARKED_SHARE * shares.iter().sum::<f64>();
        let completes_share = |&simplex: &usize| {
            unmarked -= shares[simplex];
            unmarked <= 0.0
        };
        let least = (least_marked * shares.len() as f64) as usize;
        let Some(last_marked) = worst.iter().position(completes_share) else { return Ok(None) };
        let count = least.max(last_marked + 1);
        let fits = |own: usize| {
            let base = base.refined(&worst[..own]).ok()?;
            let base = if self.cures.follows_round { base.snapped().ok()? } else { base };
            let cured = self.cures.mesh(&base).ok().filter(|cured| cured.simplex_count() <= most)?;
            Some(Finer { base, cured, was_held_back: own < count })
        };
        let mut counts = std::iter::successors(Some(count), |&count| (count > 1).then_some(count * 3 / 4));
        counts.find_map(|own| interrupt.check().map(|()| fits(own)).transpose()).transpose()
    }

    /// For each simplex of the mesh before its cures.
    fn shares_of_error(&self, base: &Mesh<D>) -> Vec<f64> {
        let (mut shares, locator) = (vec![0.0; base.simplex_count()], Locator::new(base));
        for (energy, simplex) in self.energies.iter().zip(self.solution.potential.space().mesh().simplices()) {
            // The rows are in units of u. Times a simplex's size they estimate its part of the error.
            shares[locator.locate(base, &simplex.centroid()).0] += energy * simplex.size;
        }
        shares
    }
}
