use crate::numerics::parallel;
use crate::{Lattice, Matrix, Point};

/// A function's value and its first two derivatives at a point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Jet<const D: usize> {
    /// u
    pub value: f64,
    /// ∇u, which for a transport potential is the image of the point.
    pub gradient: Point<D>,
    /// D²u, whose determinant is the change of area or volume.
    pub hessian: Matrix<D>,
}

impl<const D: usize> Jet<D> {
    pub(crate) fn zero() -> Self {
        Self { value: 0.0, gradient: Point::zeros(), hessian: Matrix::zeros() }
    }
}

/// A twice differentiable function u. Measuring and drawing a transport map ∇u need nothing else.
pub trait Potential<const D: usize>: Send + Sync {
    /// Value, gradient and Hessian at a point.
    fn jet(&self, point: &Point<D>) -> Jet<D>;

    /// u at a point.
    fn value(&self, point: &Point<D>) -> f64 {
        self.jet(point).value
    }

    /// ∇u at a point.
    fn gradient(&self, point: &Point<D>) -> Point<D> {
        self.jet(point).gradient
    }

    /// D²u at a point.
    fn hessian(&self, point: &Point<D>) -> Matrix<D> {
        self.jet(point).hessian
    }

    /// The jets at all points of a lattice, in its order, computed in parallel.
    fn jets(&self, lattice: &Lattice<D>) -> Vec<Jet<D>> {
        parallel::map(lattice.len(), 256, |index| self.jet(&lattice.point(index)))
    }
}
