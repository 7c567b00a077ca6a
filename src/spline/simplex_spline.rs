use super::{Jet, Potential, SplineSpace};
use crate::Point;
use crate::mesh::Barycentric;

/// A member of a [`SplineSpace`]. Outside the mesh it continues a nearby piece.
#[derive(Clone, Debug)]
pub struct Spline<const D: usize> {
    space: SplineSpace<D>,
    /// The coefficients piece by piece, shared ones repeated, so that evaluation reads them in a row.
    pieces: Vec<f64>,
}

impl<const D: usize> Spline<D> {
    pub(crate) fn new(space: &SplineSpace<D>, coefficients: &[f64]) -> Self {
        let numbers = (0..space.mesh().simplex_count()).flat_map(|simplex| space.numbers(simplex));
        Self { space: space.clone(), pieces: numbers.map(|&number| coefficients[number]).collect() }
    }

    /// The space it belongs to.
    pub fn space(&self) -> &SplineSpace<D> {
        &self.space
    }

    pub(crate) fn coefficients(&self) -> Vec<f64> {
        let mut coefficients = vec![0.0; self.space.coefficient_count()];
        for simplex in 0..self.space.mesh().simplex_count() {
            for (&number, &coefficient) in self.space.numbers(simplex).iter().zip(self.piece(simplex)) {
                coefficients[number] = coefficient;
            }
        }
        coefficients
    }

    pub(crate) fn piece(&self, simplex: usize) -> &[f64] {
        let size = self.space.basis().len();
        &self.pieces[simplex * size..][..size]
    }

    pub(crate) fn jet_of_piece(&self, simplex: usize, at: &Barycentric) -> Jet<D> {
        let basis = self.space.basis();
        basis.jet(&self.space.mesh().simplices()[simplex], self.piece(simplex), at, basis.reduced.values(at))
    }
}

impl<const D: usize> Potential<D> for Spline<D> {
    fn jet(&self, point: &Point<D>) -> Jet<D> {
        let (simplex, at) = self.space.locate(point);
        self.jet_of_piece(simplex, &at)
    }
}
