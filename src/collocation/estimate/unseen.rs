//! The estimate again, with parts of the residual that lie between its own points.

use super::{Estimate, Estimator};
use crate::collocation::Dirichlet;
use crate::numerics::vector::{add_scaled, largest};
use crate::spline::Spline;
use crate::{Interrupt, Point, Result};

/// A residual is unseen if it is this many times the largest at the Gauss points of its simplex.
const UNSEEN: f64 = 3.0;

/// A point that stands for a share of its simplex.
#[derive(Clone, Copy)]
pub struct Sample<const D: usize> {
    pub simplex: usize,
    pub point: Point<D>,
    pub share: f64,
}

impl<const D: usize> Dirichlet<'_, D> {
    /// The estimate with the samples' unseen residuals as further sources, and where the largest of those is. `None` if
    /// there is none, or as [`Self::estimate`].
    pub(crate) fn estimate_with(
        &self,
        samples: &[Sample<D>],
        spline: &Spline<D>,
        is_g_on_faces: bool,
        interrupt: &Interrupt,
    ) -> Result<Option<(Estimate<D>, Point<D>)>> {
        if samples.is_empty() {
            return Ok(None);
        }
        let estimator = Estimator::new(self, spline, is_g_on_faces);
        let unseen = estimator.unseen(samples, interrupt)?;
        let size = |(sample, residual): &&(Sample<D>, f64)| (sample.share * residual).abs();
        let Some(&(largest, _)) = unseen.iter().max_by(|a, b| size(a).total_cmp(&size(b))) else { return Ok(None) };
        let mut system = estimator.system(interrupt)?;
        for (Sample { simplex: number, point, share }, residual) in unseen {
            let simplex = &estimator.mesh.simplices()[number];
            let values: Vec<_> = spline.space().basis().polynomials.values(&simplex.barycentric(&point)).collect();
            add_scaled(&mut system.blocks[number].right_side, -residual * share * simplex.volume(), &values);
        }
        Ok(estimator.solve(&system, interrupt)?.map(|estimate| (estimate, largest.point)))
    }
}

impl<const D: usize> Estimator<'_, D> {
    /// Those samples, each with its residual.
    fn unseen(&self, samples: &[Sample<D>], interrupt: &Interrupt) -> Result<Vec<(Sample<D>, f64)>> {
        let simplices = self.mesh.simplices();
        let residual = |hessian, point| self.linearise(&hessian, (self.problem.right_side)(&point)).1;
        let mut is_sampled = vec![false; simplices.len()];
        samples.iter().for_each(|sample| is_sampled[sample.simplex] = true);
        let seen = interrupt.map(simplices.len(), 4, |number| {
            let nodes = self.inside.iter().take_while(|_| is_sampled[number]).map(|node| &node.point);
            largest(
                nodes.map(|node| residual(node.jet(self.spline, number).hessian, simplices[number].point(&node.at))),
            )
        })?;
        let residuals = interrupt.map(samples.len(), 256, |index| {
            let Sample { simplex, point, .. } = samples[index];
            residual(self.spline.jet_of_piece(simplex, &simplices[simplex].barycentric(&point)).hessian, point)
        })?;
        let is_unseen = |(sample, residual): &(Sample<D>, f64)| {
            residual.is_finite() && residual.abs() > UNSEEN * seen[sample.simplex]
        };
        Ok(samples.iter().copied().zip(residuals).filter(is_unseen).collect())
    }
}
