//! The conditions under which two polynomial pieces join smoothly.

use super::SplineSpace;
use super::bernstein::{Bernstein, multi_indices, with_opposite};

/// A combination of coefficients that vanishes for a smooth spline.
pub struct SmoothnessCondition {
    pub simplices: [usize; 2],
    /// Pairs of a coefficient's number and its weight.
    pub terms: Vec<(usize, f64)>,
}

/// Weights this small are zeros with round-off, and keeping them would fill the factor.
const NEGLIGIBLE: f64 = 1e-13;

impl<const D: usize> SplineSpace<D> {
    /// Two pieces join with r continuous derivatives when the far piece's first r layers of
    /// coefficients are what the near piece would have there, were it continued:
    /// c_(α, layer) = Σ_γ c_(α + γ) B_γ(far corner) over |γ| = layer.
    pub(crate) fn smoothness_conditions(&self) -> Vec<SmoothnessCondition> {
        let number = |simplex, index| self.numbers(simplex)[self.basis().polynomials.position(&index)];
        let simplices = self.mesh().simplices();

        let mut conditions = Vec::new();
        for layer in 1..=self.smoothness().order() {
            let continuation = Bernstein::<D>::new(layer);
            let on_face = multi_indices(D, self.basis().degree() - layer);
            for [near, far] in self.mesh().interior_faces() {
                let far_corner = simplices[near.simplex].barycentric(&simplices[far.simplex].corners()[far.opposite]);
                let weights: Vec<_> = (continuation.indices.iter().zip(continuation.values(&far_corner)))
                    .filter(|(_, weight)| weight.abs() > NEGLIGIBLE)
                    .collect();
                for &index in &on_face {
                    let base = with_opposite(index, near.opposite, 0);
                    let mut terms = vec![(number(far.simplex, with_opposite(index, far.opposite, layer)), -1.0)];
                    terms.extend(weights.iter().map(|&(offset, weight)| {
                        (number(near.simplex, std::array::from_fn(|corner| base[corner] + offset[corner])), weight)
                    }));
                    // Between unequal simplices the weights depend on which one is "near". This
                    // scale does not, and is 1 for equal ones.
                    let scale = (-far_corner[near.opposite]).powf(-(layer as f64) / 2.0);
                    terms.iter_mut().for_each(|(_, weight)| *weight *= scale);
                    conditions.push(SmoothnessCondition { simplices: [near.simplex, far.simplex], terms });
                }
            }
        }
        conditions
    }
}
