//! Adaptive refinement: solve, split the simplices with the largest residuals, and solve again.

use super::iteration::Iteration;
use super::{Dirichlet, Method, Solution};
use crate::mesh::Mesh;
use crate::spline::SplineSpace;
use crate::{Error, Observer, Result};

/// The simplices that are refined hold this share of the estimated error.
const MARKED_SHARE: f64 = 0.6;
const MAX_MESHES: usize = 60;
/// A residual this small, relative to the solution, leaves nothing for refinement to gain.
const ROUND_OFF: f64 = 1e-11;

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
        let (mut space, mut last, mut is_last) = (space.clone(), None::<Solution<D>>, false);
        for round in 1..=MAX_MESHES {
            let mut iteration = match Iteration::new(self, &space, observer) {
                Err(Error::TooLarge { .. }) if last.is_some() => break,
                other => other?,
            };
            iteration.earlier = (last.as_ref().map_or(0, |last| last.iterations), round);
            let solution = iteration.run(method, last.as_ref().map(|last| &last.potential))?;
            let energies = iteration.energies();
            let scale = crate::numerics::vector::largest(solution.potential.coefficients().into_iter());
            let is_exact = energies.iter().all(|energy| energy.sqrt() <= ROUND_OFF * scale);
            last = Some(solution);
            if is_exact || is_last {
                break;
            }
            let Some((finer, was_held_back)) = refined(space.mesh(), &energies, max_simplices) else { break };
            is_last = was_held_back;
            space = SplineSpace::new(finer, space.degree(), space.smoothness())?;
        }
        Ok(last.expect("the first mesh was solved"))
    }
}

/// The next mesh if the budget leaves room for one, and whether the budget held it back.
fn refined<const D: usize>(mesh: &Mesh<D>, energies: &[f64], max_simplices: usize) -> Option<(Mesh<D>, bool)> {
    // The rows are in units of u. Times a simplex's size they estimate its part of the error.
    let estimates: Vec<f64> =
        energies.iter().zip(mesh.simplices()).map(|(energy, simplex)| energy * simplex.size).collect();
    let mut worst: Vec<usize> = (0..estimates.len()).collect();
    worst.sort_by(|&a, &b| estimates[b].total_cmp(&estimates[a]));
    let mut unmarked = MARKED_SHARE * estimates.iter().sum::<f64>();
    let completes_share = |&simplex: &usize| {
        unmarked -= estimates[simplex];
        unmarked <= 0.0
    };
    let count = 1 + worst.iter().position(completes_share)?;
    let fewer = std::iter::successors(Some(count), |&count| (count > 1).then_some(count * 3 / 4));
    let fits = |own: usize| {
        mesh.refined(&worst[..own])
            .ok()
            .filter(|finer| finer.simplex_count() <= max_simplices)
            .map(|finer| (finer, own < count))
    };
    fewer.into_iter().find_map(fits)
}
