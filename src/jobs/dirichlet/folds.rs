//! The share of the domain where a solution is not convex.

use super::answer::Solved;
use crate::numerics::geometry::symmetric::bends_down;
use crate::numerics::parallel;
use crate::numerics::vector::largest;
use crate::spline::bernstein::multi_indices;

/// What round-off may do to u, relative to its size.
const ROUND_OFF: f64 = 1e-14;
/// Bending down by more than this share of the usual curvature counts, however large the error.
const PLAIN_TO_SEE: f64 = 1e-3;

impl<const D: usize> Solved<D> {
    /// By volume, from 15 or 35 points of each simplex. Where the true solution is flat in some
    /// direction, the spline bends down at every other point, by as much as its error allows. That is no fold.
    pub(super) fn folded(&self) -> f64 {
        let (spline, mesh) = (self.spline(), self.spline().space().mesh());
        let at = |index: [usize; 4]| index.map(|share| (share as f64 + 0.5) / (4.5 + D as f64 / 2.0));
        let points: Vec<_> = multi_indices(D + 1, 4).into_iter().map(at).collect();
        let hessians = parallel::map(mesh.simplex_count() * points.len(), 512, |index| {
            spline.jet_of_piece(index / points.len(), &points[index % points.len()]).hessian
        });
        let mean = |of: &(dyn Fn(usize, &crate::Matrix<D>) -> f64 + Sync)| {
            let parts = parallel::map(mesh.simplex_count(), 16, |number| {
                let own = &hessians[number * points.len()..][..points.len()];
                let sum: f64 = own.iter().map(|hessian| of(number, hessian)).sum();
                mesh.simplices()[number].volume() * (sum / points.len() as f64)
            });
            parts.iter().sum::<f64>() / mesh.volume()
        };
        let usual = mean(&|_, hessian| hessian.norm());
        let error = self.checked.estimate.as_ref().map_or(0.0, |estimate| estimate.peak);
        let noise = ROUND_OFF * largest(spline.coefficients().into_iter());
        mean(&|number, hessian| {
            // Markov's bound on the curvature of a polynomial of size 1.
            let steepest = largest(mesh.simplices()[number].gradients.iter().map(|gradient| gradient.norm()));
            let gain = (spline.space().degree().0.pow(2) as f64 * steepest).powi(2);
            f64::from(bends_down(hessian, (gain * error).min(PLAIN_TO_SEE * usual) + gain * noise))
        })
    }
}
