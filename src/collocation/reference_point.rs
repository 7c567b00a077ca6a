use crate::mesh::Barycentric;
use crate::spline::bernstein::Basis;
use crate::spline::{Jet, Spline};

/// A point of the reference simplex, with the basis's reduced polynomials there. They serve every piece of a spline.
pub struct ReferencePoint {
    pub at: Barycentric,
    pub reduced: Vec<f64>,
}

impl ReferencePoint {
    pub fn new<const D: usize>(basis: &Basis<D>, at: Barycentric) -> Self {
        Self { at, reduced: basis.reduced.values(&at).collect() }
    }

    #[inline]
    pub fn jet<const D: usize>(&self, spline: &Spline<D>, simplex: usize) -> Jet<D> {
        let space = spline.space();
        space.basis().jet(
            &space.mesh().simplices()[simplex],
            spline.piece(simplex),
            &self.at,
            self.reduced.iter().copied(),
        )
    }
}
