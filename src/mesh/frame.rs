//! Frames: the matrices of determinant 1 that make a shape from one with equal moments of inertia.
//! What is measured in a shape's frame does not change when the shape is stretched or sheared.

use super::{Mesh, Simplex};
use crate::numerics::geometry::symmetric::determinant;
use crate::{Matrix, Point};

impl<const D: usize> Simplex<D> {
    pub fn frame(&self) -> Matrix<D> {
        frame(self.moments(&self.centroid()))
    }

    /// The mean of (x − centre)(x − centre)ᵀ, times (D + 1)(D + 2).
    fn moments(&self, centre: &Point<D>) -> Matrix<D> {
        let sum = (self.centroid() - centre) * (D + 1) as f64;
        self.corners().iter().map(|corner| corner - centre).chain([sum]).map(|offset| offset * offset.transpose()).sum()
    }
}

impl<const D: usize> Mesh<D> {
    pub(crate) fn frame(&self) -> Matrix<D> {
        let volume = self.volume();
        let centre = self.simplices.iter().map(|simplex| simplex.centroid() * (simplex.volume() / volume)).sum();
        frame(self.simplices.iter().map(|simplex| simplex.moments(&centre) * (simplex.volume() / volume)).sum())
    }
}

fn frame<const D: usize>(moments: Matrix<D>) -> Matrix<D> {
    let root = moments.cholesky().map_or_else(Matrix::identity, |factor| factor.unpack());
    root / determinant(&root).powf(1.0 / D as f64)
}
