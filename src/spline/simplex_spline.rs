use nalgebra::DMatrix;
use rayon::prelude::*;

use super::{Jet, Potential, SplineSpace};
use crate::Point;
use crate::mesh::{Barycentric, MAX_CORNERS};

/// A member of a [`SplineSpace`]. Outside the mesh it continues a nearby piece.
#[derive(Clone, Debug)]
pub struct Spline<const D: usize> {
    space: SplineSpace<D>,
    /// The coefficients piece by piece, shared ones repeated, so that evaluation reads them in a row.
    pieces: Vec<f64>,
}

impl<const D: usize> SplineSpace<D> {
    /// The continuous spline that equals `function` at the domain points Σ αᵢvᵢ / degree.
    pub fn interpolate(&self, function: impl Fn(&Point<D>) -> f64 + Sync) -> Spline<D> {
        let polynomials = &self.basis().polynomials;
        let (size, degree) = (self.basis().len(), self.basis().degree() as f64);
        let points: Vec<Barycentric> =
            polynomials.indices.iter().map(|index| index.map(|share| share as f64 / degree)).collect();
        let at_points = DMatrix::from_row_iterator(size, size, points.iter().flat_map(|at| polynomials.values(at)));

        let mut pieces = DMatrix::zeros(size, self.mesh().simplex_count());
        pieces.as_mut_slice().par_chunks_mut(size).zip(self.mesh().simplices()).for_each(|(values, simplex)| {
            values.iter_mut().zip(&points).for_each(|(value, at)| *value = function(&simplex.point(at)));
        });
        // Domain points determine a polynomial, so the matrix is invertible.
        at_points.lu().solve_mut(&mut pieces);

        let mut coefficients = vec![0.0; self.coefficient_count()];
        self.all_numbers()
            .iter()
            .zip(pieces.iter())
            .for_each(|(&number, &coefficient)| coefficients[number] = coefficient);
        Spline::new(self, &coefficients)
    }
}

impl<const D: usize> Spline<D> {
    pub(crate) fn new(space: &SplineSpace<D>, coefficients: &[f64]) -> Self {
        Self { space: space.clone(), pieces: space.all_numbers().iter().map(|&number| coefficients[number]).collect() }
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

    /// x ↦ self(fold(x)), in a space of the same degree. `fold` must lay each simplex of that onto one of its own.
    pub(crate) fn unfolded(&self, space: &SplineSpace<D>, fold: impl Fn(&Point<D>) -> Point<D>) -> Self {
        let polynomials = &self.space.basis().polynomials;
        let mut coefficients = vec![0.0; space.coefficient_count()];
        for (number, simplex) in space.mesh().simplices().iter().enumerate() {
            let (image, _) = self.space.locate(&fold(&simplex.centroid()));
            let mut origins: [usize; MAX_CORNERS] = std::array::from_fn(|corner| corner);
            for (corner, point) in simplex.corners().iter().enumerate() {
                let shares = self.space.mesh().simplices()[image].barycentric(&fold(point));
                origins[shares.iter().position(|&share| share > 0.5).expect("a corner lands on a corner")] = corner;
            }
            for (index, &own) in polynomials.indices.iter().zip(space.numbers(number)) {
                coefficients[own] = self.piece(image)[polynomials.position(&origins.map(|corner| index[corner]))];
            }
        }
        Self::new(space, &coefficients)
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
