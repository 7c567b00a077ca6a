//! The gradient and Hessian of a spline along a line of points, a pack at a time.

use super::points::{PointPack, Points};
use super::{GUARD, Grid};
use crate::Matrix;
use crate::numerics::pack::{LANES, Pack};
use crate::spline::grid_spline::{ENTRIES, MAX_ENTRIES, entry, line_terms, order_along};

/// A symmetric matrix in each lane, stored as its [`ENTRIES`].
#[derive(Clone, Copy, Default)]
pub struct Symmetric<const D: usize>(pub [Pack<f64>; MAX_ENTRIES]);

impl<const D: usize> Symmetric<D> {
    pub const LEN: usize = entry(0, D);

    #[inline(always)]
    pub fn cofactor(&self) -> Self {
        let [xx, xy, yy, xz, yz, zz] = self.0;
        if D == 2 {
            return Self([yy, xy * -1.0, xx, xz, yz, zz]);
        }
        Self([
            yy * zz - yz * yz,
            xz * yz - xy * zz,
            xx * zz - xz * xz,
            xy * yz - yy * xz,
            xy * xz - xx * yz,
            xx * yy - xy * xy,
        ])
    }

    #[inline(always)]
    pub fn determinant(&self, cofactor: &Self) -> Pack<f64> {
        (1..D).fold(self.0[0] * cofactor.0[0], |sum, axis| sum + self.0[entry(0, axis)] * cofactor.0[entry(0, axis)])
    }

    /// The trace after each diagonal entry is multiplied by its scale.
    #[inline(always)]
    pub fn trace(&self, scales: &[f64; D]) -> Pack<f64> {
        (1..D).fold(self.0[0] * scales[0], |sum, axis| sum + self.0[entry(axis, axis)] * scales[axis])
    }

    pub fn lane(&self, lane: usize) -> Matrix<D> {
        Matrix::from_fn(|a, b| self.0[entry(a, b)].0[lane])
    }

    pub fn set_lane(&mut self, lane: usize, matrix: &Matrix<D>) {
        self.0.iter_mut().zip(ENTRIES).take(Self::LEN).for_each(|(pack, pair)| pack.0[lane] = matrix[pair]);
    }
}

/// The spline with its derivatives along the slow axes taken, for one line of points.
pub struct Section<const D: usize> {
    /// One run of coefficients along x for each of the [`ENTRIES`].
    sums: Vec<f64>,
    length: usize,
}

impl<const D: usize> Section<D> {
    pub fn new(grid: &Grid<D>) -> Self {
        let length = grid.stride + LANES;
        Self { sums: vec![0.0; length * Symmetric::<D>::LEN], length }
    }

    #[inline(always)]
    pub fn move_to(&mut self, grid: &Grid<D>, points: &Points<D>, line: usize, coefficients: &[f64]) {
        let indices = points.line(line);
        let terms =
            line_terms::<D>(std::array::from_fn(|axis| &points.places[axis][indices[axis]]), grid.line_shape[1]);
        for first in (0..grid.stride - 2 * GUARD).step_by(LANES) {
            let mut sums = [Pack::default(); MAX_ENTRIES];
            for (line, weights) in &terms[..3_usize.pow(D as u32 - 1)] {
                let pack = Pack::load(coefficients, line * grid.stride + GUARD + first);
                for entry in 0..Symmetric::<D>::LEN {
                    sums[entry] += pack * weights[entry];
                }
            }
            for (entry, sum) in sums.iter().enumerate().take(Symmetric::<D>::LEN) {
                sum.store(&mut self.sums, entry * self.length + first);
            }
        }
    }

    #[inline(always)]
    fn along_x(&self, entry: usize, first_cell: usize, basis: &[Pack<f64>; 3]) -> Pack<f64> {
        let sums = &self.sums[entry * self.length + first_cell..][..LANES + 2];
        Pack::load(sums, 0) * basis[0] + Pack::load(sums, 1) * basis[1] + Pack::load(sums, 2) * basis[2]
    }

    #[inline(always)]
    pub fn slope(&self, axis: usize, first_cell: usize, at: &PointPack<f64>) -> Pack<f64> {
        self.along_x(entry(0, axis), first_cell, &at.basis[usize::from(axis == 0)])
    }

    #[inline(always)]
    pub fn hessian(&self, first_cell: usize, at: &PointPack<f64>) -> Symmetric<D> {
        let mut hessian = Symmetric::default();
        for (entry, &pair) in ENTRIES.iter().enumerate().take(Symmetric::<D>::LEN) {
            hessian.0[entry] = self.along_x(entry, first_cell, &at.basis[order_along(0, pair)]);
        }
        hessian
    }
}
